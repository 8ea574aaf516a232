/* One row of the occlusion map. Lengths are in texels at the pixel's own distance. */
#include "render/kernels/common.h"

typedef float __attribute__((vector_size(4 * LANES), aligned(4), may_alias)) unaligned_vfloat;

/* Taps this close to the surface's plane, for their distance, are its own facets or gentle curves. */
static const float LEAST_RISE = 0.12F;
/* Brings the foot of a wall to about half open. */
static const float GAIN = 3.2F;

INLINE vfloat depths_at(const float *first) { return *(const unaligned_vfloat *)first; }

/* The slope towards whichever neighbour continues the surface in the straighter line. */
INLINE vfloat slope_along(const float *first, ptrdiff_t step, vfloat to_texels) {
  vfloat here = depths_at(first), before = depths_at(first - step), after = depths_at(first + step);
  vfloat bend_before = absolute(2 * before - depths_at(first - 2 * step) - here);
  vfloat bend_after = absolute(2 * after - depths_at(first + 2 * step) - here);
  return clamp_to(pick(less(bend_before, bend_after), here - before, after - here) * to_texels, splat(20));
}

INLINE vfloat openness(const OcclusionMap *map, const float *first) {
  const vfloat depth = depths_at(first), reach = splat(map->reach);
  vfloat to_texels = splat(map->texels_per_unit);
  if (map->perspective) to_texels /= depth;
  const vfloat across = slope_along(first, 1, to_texels),
               down = slope_along(first, (ptrdiff_t)map->stride, to_texels);
  const vfloat facing = 1 / square_root(1 + across * across + down * down);
  const float nearness = 1 / (map->reach * map->reach), doubt = 1 / map->reach;
  vfloat hidden = splat(0), known = splat(0.25F * (float)map->tap_count);
  for (const OcclusionTap *tap = map->taps; tap < map->taps + map->tap_count; tap++) {
    vfloat nearer = clamp_to((depths_at(first + tap->offset) - depth) * to_texels, 2 * reach);
    vfloat rise =
        greater((nearer - (across * tap->x + down * tap->y)) * facing - LEAST_RISE * tap->length, splat(0));
    vfloat squared = nearer * nearer + tap->squared;
    /* A horizon at an angle hides its squared sine of the light. */
    hidden += smaller(rise * rise / squared, splat(1)) * greater(1 - squared * nearness, splat(0));
    known += saturate(1.5F - nearer * doubt);
  }
  vfloat share = GAIN * 1.25F * hidden / known;
  return 1 / (1 + share * (1 + share));
}

void KERNEL(occlude_row)(const OcclusionMap *map, int row) {
  const float *depths = map->depths + (size_t)row * map->stride;
  OcclusionTexel *texels = map->texels + (size_t)row * map->stride;
  for (int first = 0; first < map->width; first += LANES) {
    vfloat depth = depths_at(depths + first), open = splat(1);
    vmask present = less(absolute(depth), splat(DEPTH_UNKNOWN));
    if (any(present)) open = pick(present, openness(map, depths + first), open);
    EACH_LANE (lane) texels[first + lane] = (OcclusionTexel){open[lane], depth[lane]};
  }
}
