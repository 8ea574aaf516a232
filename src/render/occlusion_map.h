/* Ambient occlusion, from the depths of the picture at a lower resolution.
 *
 * Every pixel takes the same fixed taps, so there is no noise to blur or to flicker, and a vector of pixels
 * reads each tap with one load. A tap counts for its own area only, and not at all when it is far in front,
 * so a thin or distant object leaves no halo. */
#ifndef ORRERY_RENDER_OCCLUSION_MAP_H
#define ORRERY_RENDER_OCCLUSION_MAP_H

#include <stdbool.h>
#include <stddef.h>

enum { MAX_OCCLUSION_TAPS = 96 };

/* Outside the picture nothing is known, which a tap treats like something far in front. */
#define DEPTH_UNKNOWN 1e18F
#define DEPTH_EMPTY (-1e18F)

typedef struct {
  int offset; /* in `depths` */
  float x, y, squared, length;
} OcclusionTap;

typedef struct {
  float openness, depth;
} OcclusionTexel;

typedef struct {
  int width, height, step; /* step is how many pixels of the picture a texel spans */
  size_t stride;           /* of both planes */
  float *depths;           /* at the first texel, inside a border as wide as the taps reach */
  OcclusionTexel *texels;  /* likewise */
  bool perspective;
  float texels_per_unit; /* at d = 1 in perspective */
  float reach;           /* in texels: what is farther away does not occlude */
  int tap_count;
  OcclusionTap taps[MAX_OCCLUSION_TAPS];
} OcclusionMap;

#endif
