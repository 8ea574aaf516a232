/* The lighting equation for a vector of surface points. scene/lighting.c has it in scalar form. */
#ifndef ORRERY_RENDER_KERNELS_LIGHT_H
#define ORRERY_RENDER_KERNELS_LIGHT_H

#include "render/kernels/rows.h"
#include "render/shading.h"

#define PAINT_FIELD(name) ((int)(offsetof(Paint, name) / sizeof(float)))

typedef struct {
  vec3 position;
  vec3 normal, view; /* unit */
} Surface;

INLINE void rows_of_paints(Rows *rows, const Shading *shading, vint index) {
  rows->uniform = is_uniform(index);
  rows->row[0] = (const float *)&shading->paints.items[index[0]];
  if (!rows->uniform)
    EACH_LANE (lane) rows->row[lane] = (const float *)&shading->paints.items[index[lane]];
}

/* The light that a surface reflects, before its own colours. */
typedef struct {
  vec3 diffuse, specular;
} Reflected;

INLINE Reflected reflect_lamps(const Shading *shading, const Surface *surface, const Rows *paints) {
  vfloat gloss[4];
  rows_load(paints, PAINT_FIELD(shininess), gloss);
  const vfloat shininess = gloss[0], highlight_floor = gloss[1],
               facing = dot3(surface->normal, surface->view);
  Reflected sum = {splat3(shading->ambient), {splat(0), splat(0), splat(0)}};
  for (const Lamp *lamp = shading->lamps; lamp < shading->lamps + shading->lamp_count; lamp++) {
    vec3 towards = splat3(lamp->towards), color = splat3(lamp->color);
    if (lamp->type != LightDirect) towards = normalize3(subtract3(splat3(lamp->position), surface->position));
    vfloat incidence = dot3(surface->normal, towards);
    vmask lit = less(splat(0), incidence);
    if (lamp->type == LightSpot) {
      vfloat cosine = dot3(towards, splat3(lamp->towards));
      lit &= less(splat(lamp->cutoff), cosine);
      color = scale3(color, power(greater(cosine, splat(0)), splat(lamp->sharpness)));
    }
    sum.diffuse = add3(sum.diffuse, scale3(color, pick(lit, incidence, splat(0))));

    /* With unit L and V, (N . H)^2 = (N . L + N . V)^2 / (2 + 2 L . V): no half vector and no root. */
    vfloat along = greater(incidence + facing, splat(0)), length = 2 + 2 * dot3(towards, surface->view);
    vmask shines = lit & less(highlight_floor * length, along * along);
    if (!any(shines)) continue;
    vfloat highlight = power(saturate(along * along / length), shininess * 0.5F);
    sum.specular = add3(sum.specular, scale3(color, pick(shines, highlight, splat(0))));
  }
  return sum;
}

#endif
