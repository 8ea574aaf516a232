/* The light that reaches a vector of surface points. scene/lighting.c has the classic part in scalar form. */
#ifndef ORRERY_RENDER_KERNELS_LIGHT_H
#define ORRERY_RENDER_KERNELS_LIGHT_H

#include "render/kernels/common.h"
#include "render/kernels/rows.h"

#define PAINT_FIELD(name) ((int)(offsetof(Paint, name) / sizeof(float)))

typedef struct {
  vec3 position;
  vec3 normal, view; /* unit */
  vec3 relief;       /* what a bump or normal map added to the normal, which shadows must not follow */
  vint paint;        /* as in a record */
  vfloat openness;   /* the share of light from all around that nearby surfaces leave */
  vec3 tint;         /* the body colour of the lanes that are PAINT_COLORED */
  vfloat alpha;      /* of its texture */
} Surface;

/* How a surface changes to the next pixel across and down, which tells how much of a texture a pixel covers.
 */
typedef struct {
  vec3 across, down;
  vfloat uv[2], uv_across[2], uv_down[2]; /* in the lanes that are PAINT_HAS_UVS */
} Footprint;

/* For the lanes that are PAINT_TEXTURED. */
void KERNEL(apply_skins)(const Shading *shading, const Footprint *footprint, Surface *surface);
/* What a skin's stripe code multiplies the colour by. */
vec3 KERNEL(sample_stripes)(const Skin *skin, const vec3 *position, const Footprint *footprint);

/* The lighting equation for up to BATCH vectors. For fragments the result is shadowed and premultiplied by
 * its opacity. For vertices it is neither. */
void KERNEL(light_surfaces)(const Shading *shading, Surface *surfaces, int count, bool fragments,
                            Rgba *colors);
/* The share of a lamp's light that its shadow maps let through, for the wanted lanes. The ground has no
 * walls to leak through, and looks smoother if it is not light-tight. */
vfloat KERNEL(lamp_visibility)(const Lamp *lamp, const Surface *surface, vmask wanted, bool light_tight);
/* The share of the sky that the model leaves to points of the ground. */
vfloat KERNEL(ground_openness)(const Ground *ground, const vec3 *position);

INLINE void rows_of_paints(Rows *rows, const Shading *shading, vint index) {
  rows->uniform = is_uniform(index);
  rows->row[0] = (const float *)&shading->paints.items[index[0]];
  if (!rows->uniform)
    rows_at(rows->row, shading->paints.items, index * (int32_t)(sizeof(Paint) / sizeof(float)));
}

INLINE vec3 view_from(const Shading *shading, vec3 position) {
  return normalize3(subtract3(splat3(shading->viewer), scale3(position, splat(shading->viewer[3]))));
}

INLINE vfloat eye_distance(const Shading *shading, vec3 position) {
  if (shading->perspective) return square_root(dot3(position, position));
  return dot3(position, splat3(shading->forward)) + shading->z_shift;
}

/* One lamp at the points, before shadows. */
typedef struct {
  vec3 towards, color;
  vfloat incidence;
  vmask on, lit;
} Arrival;

/* `paints` may be NULL, for the ground. */
INLINE Arrival lamp_arrival(const Shading *shading, const Lamp *lamp, const Surface *surface,
                            const Rows *paints) {
  Arrival arrival = {splat3(lamp->towards), splat3(lamp->color),
                     .on = less(splat(0), splat(paints || !lamp->light->off))};
  if (paints && shading->uses & USES_SWITCHES) {
    vfloat fields[4];
    rows_load(paints, PAINT_FIELD(metallic), fields);
    size_t index = (size_t)(lamp - shading->lamps);
    arrival.on = mask_not(has_bits((vint)fields[2 + index / 32], (int32_t)(1U << index % 32)));
  }
  if (lamp->type >= LightPoint) {
    vec3 offset = subtract3(splat3(lamp->position), surface->position);
    vfloat nearness = inverse_length(offset);
    arrival.towards = scale3(offset, nearness);
    if (lamp->attenuates) {
      vfloat divisor = lamp->attenuation[0] + lamp->attenuation[1] / nearness;
      arrival.color = scale3(arrival.color, pick(less(splat(0), divisor), 1 / divisor, splat(1)));
    }
  }
  arrival.incidence = dot3(surface->normal, arrival.towards);
  arrival.lit = arrival.on & less(splat(0), arrival.incidence);
  if (lamp->type == LightSpot) {
    vfloat cosine = dot3(arrival.towards, splat3(lamp->towards));
    vfloat share = power(greater(cosine, splat(0)), splat(lamp->sharpness));
    arrival.color = scale3(arrival.color, pick(less(splat(lamp->cutoff), cosine), share, splat(0)));
    arrival.lit &= less(splat(lamp->cutoff), cosine);
  }
  return arrival;
}

/* What the lamp adds to the light from all around. */
INLINE vec3 lamp_ambient(const Lamp *lamp, const Arrival *arrival) {
  vec3 ambient = splat3(lamp->ambient);
  if (lamp->type == LightAmbient)
    ambient = add3(ambient, scale3(arrival->color, 1 + lamp->gradient * arrival->incidence));
  return pick3(arrival->on, ambient, (vec3){0});
}

/* A lamp without a shadow of its own is dimmed in corners, like the light from all around. */
INLINE vfloat lamp_share(const Lamp *lamp, const Surface *surface, vmask lit, bool light_tight) {
  if (lamp->map_count == 0) return surface->openness;
  return KERNEL(lamp_visibility)(lamp, surface, lit, light_tight);
}

INLINE vfloat brightness(vec3 color) { return 0.25F * color.x + 0.65F * color.y + 0.1F * color.z; }

/* The share of a matt surface's light that shadows and occlusion leave. */
INLINE vfloat unshadowed_share(const Shading *shading, const Surface *surface, const Rows *paints) {
  vfloat all_around = brightness(splat3(shading->ambient)) + 1e-6F, direct = splat(0), lost = splat(0);
  for (const Lamp *lamp = shading->lamps; lamp < shading->lamps + shading->lamp_count; lamp++) {
    Arrival arrival = lamp_arrival(shading, lamp, surface, paints);
    all_around += brightness(lamp_ambient(lamp, &arrival));
    if (lamp->type == LightAmbient || !any(arrival.lit)) continue;
    vfloat amount = pick(arrival.lit, brightness(arrival.color) * arrival.incidence, splat(0));
    direct += amount;
    lost +=
        pick(arrival.lit, amount * (1 - lamp_share(lamp, surface, arrival.lit, paints != NULL)), splat(0));
  }
  return saturate(1 - (lost + all_around * (1 - surface->openness)) / (direct + all_around));
}

#endif
