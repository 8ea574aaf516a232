/* Which pixels a thin line lights, for immediate drawing and the renderer alike.
 *
 * Along its longer axis a line lights each pixel whose centre lies from its start up to, but not at, its end.
 * Across that axis it lights the pixel that it passes through there; on a boundary, the one on its left. */
#ifndef ORRERY_DRAW_LINE_WALK_H
#define ORRERY_DRAW_LINE_WALK_H

#include <stdbool.h>
#include <stdint.h>

/* Every rasteriser rounds positions to this grid first, halves to even, so that all of them agree. */
enum { SUBPIXEL_BITS = 8, SUBPIXELS = 1 << SUBPIXEL_BITS };

/* Both ends included. */
typedef struct {
  int left, top, right, bottom;
} Rect;

typedef struct {
  int x, y;     /* the current pixel */
  double along; /* its place on the line: 0 at the start, 1 at the end */

  bool steep;
  int major, last, minor, low, high;
  int64_t remainder, slope, divisor, origin, length;
} LineWalk;

/* The ends are in subpixels, within 2^29 of zero. Takes time in proportion to the side of `within` at most.
 */
void line_walk_start(LineWalk *walk, int32_t x0, int32_t y0, int32_t x1, int32_t y1, Rect within);

static inline bool line_walk_next(LineWalk *walk) {
  while (walk->major <= walk->last) {
    int major = walk->major++, minor = walk->minor;
    walk->remainder += walk->slope;
    int carry = (walk->remainder >= walk->divisor) - (walk->remainder < 0);
    walk->minor += carry;
    walk->remainder -= carry * walk->divisor;
    if (minor < walk->low || minor > walk->high) continue;
    walk->x = walk->steep ? minor : major;
    walk->y = walk->steep ? major : minor;
    walk->along = (double)((int64_t)major * SUBPIXELS - walk->origin) / (double)walk->length;
    return true;
  }
  return false;
}

#endif
