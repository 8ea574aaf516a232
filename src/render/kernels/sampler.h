/* Filters a mipmap at vectors of coordinates. */
#ifndef ORRERY_RENDER_KERNELS_SAMPLER_H
#define ORRERY_RENDER_KERNELS_SAMPLER_H

#include "render/kernels/light.h"

typedef struct {
  const Coordinates *at;
  vmask wanted;
  Rgba color;           /* the result: premultiplied, from 0 to 1 */
  vfloat squared_width; /* and the filter's, in texels of the first level */
} Lookup;

void KERNEL(sample_texture)(const Sampler *sampler, Lookup *lookups, int count);

INLINE void add_weighted(Rgba *sum, Rgba color, vfloat weight) {
  *sum = rgba(add3(rgb_of(*sum), scale3(rgb_of(color), weight)), sum->alpha + color.alpha * weight);
}

INLINE Varying transform_coordinate(const float row[3], const Coordinates *at) {
  return (Varying){row[0] * at->u.value + row[1] * at->v.value + row[2],
                   row[0] * at->u.across + row[1] * at->v.across, row[0] * at->u.down + row[1] * at->v.down};
}

#endif
