#include "draw/line_walk.h"

#include "base/memory.h"

void line_walk_start(LineWalk *walk, int32_t x0, int32_t y0, int32_t x1, int32_t y1, Rect within) {
  const int half = SUBPIXELS / 2;
  bool steep = abs(y1 - y0) > abs(x1 - x0);
  int32_t start = steep ? y0 : x0, end = steep ? y1 : x1, across = steep ? x0 : y0;
  bool forward = end > start;
  *walk = (LineWalk){
      .steep = steep,
      .major =
          MAX(((forward ? start : end + 1) + half - 1) >> SUBPIXEL_BITS, steep ? within.top : within.left),
      .last =
          MIN(((forward ? end - 1 : start) - half) >> SUBPIXEL_BITS, steep ? within.bottom : within.right),
      .low = steep ? within.left : within.top,
      .high = steep ? within.right : within.bottom,
      .origin = start - half,
      .length = end - start,
  };
  if (walk->major > walk->last) return;

  /* The pixel across is floor(position / divisor). Going right or up, the left side has the lower coordinate,
   * and taking 1 off sends an exact boundary there. */
  int64_t run = llabs(walk->length), rise = (int64_t)((steep ? x1 : y1) - across) * (forward ? 1 : -1);
  int64_t position =
      across * run + ((int64_t)walk->major * SUBPIXELS - walk->origin) * rise - (forward != steep);
  walk->divisor = run * SUBPIXELS;
  walk->slope = rise * SUBPIXELS;
  walk->remainder = (position % walk->divisor + walk->divisor) % walk->divisor;
  walk->minor = (int)((position - walk->remainder) / walk->divisor);
}
