/* The lighting equation for a vector of surface points. scene/lighting.c has it in scalar form. */
#ifndef ORRERY_RENDER_KERNELS_LIGHT_H
#define ORRERY_RENDER_KERNELS_LIGHT_H

#include "render/kernels/rows.h"
#include "render/tile.h"

#define PAINT_FIELD(name) ((int)(offsetof(Paint, name) / sizeof(float)))

typedef struct {
  vec3 position;
  vec3 normal, view; /* unit */
  vint paint;        /* as in a record */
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

INLINE vec3 view_from(const Shading *shading, vec3 position) {
  return normalize3(subtract3(splat3(shading->viewer), scale3(position, splat(shading->viewer[3]))));
}

/* `tint` is the body colour of the lanes that are PAINT_COLORED. */
INLINE vec3 light_surface(const Shading *shading, Surface surface, vec3 tint) {
  if (shading->classic) {
    /* A zero normal takes ambient light only. */
    vfloat behind = pick(has_bits(surface.paint, PAINT_ONE_SIDED), splat(0), splat(-1));
    surface.normal =
        scale3(surface.normal, pick(less(dot3(surface.normal, surface.view), splat(0)), behind, splat(1)));
  }
  Rows paints;
  rows_of_paints(&paints, shading, surface.paint >> PAINT_FLAG_BITS);
  Reflected light = reflect_lamps(shading, &surface, &paints);
  vec3 body = pick3(has_bits(surface.paint, PAINT_COLORED), tint, rows_load3(&paints, PAINT_FIELD(body)));
  vec3 color = add3(multiply3(light.diffuse, body),
                    multiply3(light.specular, rows_load3(&paints, PAINT_FIELD(specular))));
  color = add3(color, rows_load3(&paints, PAINT_FIELD(emission)));
  return (vec3){saturate(color.x), saturate(color.y), saturate(color.z)};
}

#endif
