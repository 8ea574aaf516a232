/* The lighting equation: what a vector of surface points sends to the eye. docs/lighting.md writes it out. */
#ifndef ORRERY_RENDER_KERNELS_SURFACE_H
#define ORRERY_RENDER_KERNELS_SURFACE_H

#include "render/kernels/light.h"

/* Light, before the surface's own colours. `room` is how bright the surroundings are that a polish mirrors.
 */
typedef struct {
  vec3 ambient, diffuse, specular, room;
} Gathered;

INLINE Gathered gather_light(const Shading *shading, const Surface *surface, const Rows *paints,
                             const vfloat gloss[4], bool shadowed) {
  const vfloat shininess = gloss[0], highlight_floor = gloss[1],
               facing = dot3(surface->normal, surface->view);
  Gathered sum = {.ambient = splat3(shading->ambient), .room = splat3(shading->ambient)};
  for (const Lamp *lamp = shading->lamps; lamp < shading->lamps + shading->lamp_count; lamp++) {
    Arrival arrival = lamp_arrival(shading, lamp, surface, paints);
    if (lamp->type == LightAmbient || lamp->has_ambient)
      sum.ambient = add3(sum.ambient, lamp_ambient(lamp, &arrival));
    if (shading->uses & USES_POLISH)
      sum.room =
          add3(sum.room, scale3(arrival.color,
                                pick(arrival.on, splat(lamp->type == LightAmbient ? 1 : 0.3F), splat(0))));
    if (lamp->type == LightAmbient || !any(arrival.lit)) continue;
    if (shadowed && (shading->has_shadows || shading->occlusion))
      arrival.color =
          scale3(arrival.color, pick(arrival.lit, lamp_share(lamp, surface, arrival.lit), splat(0)));
    sum.diffuse = add3(sum.diffuse, scale3(arrival.color, pick(arrival.lit, arrival.incidence, splat(0))));

    /* With unit L and V, (N . H)^2 = (N . L + N . V)^2 / (2 + 2 L . V): no half vector and no root. */
    vfloat together = dot3(arrival.towards, surface->view), along = arrival.incidence + facing,
           length = 2 + 2 * together;
    if (shading->uses & USES_REFLECTION_VECTOR) {
      along = pick(less(splat(0), gloss[3]), 2 * arrival.incidence * facing - together, along);
      length = pick(less(splat(0), gloss[3]), splat(1), length);
    }
    along = greater(along, splat(0));
    vmask shines = arrival.lit & less(highlight_floor * length, along * along);
    if (!any(shines)) continue;
    vfloat highlight = power(saturate(along * along / length), shininess * 0.5F);
    sum.specular = add3(sum.specular, scale3(arrival.color, pick(shines, highlight, splat(0))));
  }
  if (shading->depth_cue) {
    vfloat cue = 1 / (eye_distance(shading, surface->position) + shading->depth_cue_offset);
    sum.diffuse = scale3(sum.diffuse, cue);
    sum.specular = scale3(sum.specular, cue);
  }
  sum.ambient = scale3(sum.ambient, surface->openness);
  return sum;
}

/* A photographer's studio in the direction of the mirrored view, about 1 on average: a dim floor, walls that
 * brighten upwards, and three soft boxes. Its contrasts are what makes metal look like metal. `blur` widens
 * every edge. */
INLINE vfloat studio_brightness(const Shading *shading, const Surface *surface, vfloat facing, vfloat blur) {
  static const float boxes[3][5] = {/* direction, cosine of the radius, brightness */
                                    {-0.55F, 0.58F, 0.6F, 0.86F, 2.0F},
                                    {0.93F, 0.15F, 0.33F, 0.92F, 1.1F},
                                    {-0.5F, -0.3F, 0.81F, 0.8F, 0.5F}};
  vec3 mirrored = transform3(shading->room, subtract3(scale3(surface->normal, 2 * facing), surface->view));
  vfloat sharpness = 1 / blur, above = smooth_step(mirrored.y * sharpness * 0.5F + 0.5F);
  vfloat sum = mix(0.16F - 0.34F * mirrored.y, 0.75F + 0.55F * mirrored.y - 0.3F * mirrored.z, above);
  UNROLL
  for (int i = 0; i < 3; i++)
    sum += boxes[i][4] * smooth_step((dot3(mirrored, splat3(boxes[i])) - boxes[i][3]) * sharpness + 0.5F);
  return sum;
}

/* What a polished or metal surface mirrors, by Schlick's approximation to Fresnel's equations. */
INLINE vec3 mirrored_light(const Shading *shading, const Surface *surface, vec3 room, vec3 body,
                           vfloat shininess, vfloat metallic) {
  vfloat facing = dot3(surface->normal, surface->view),
         blur = smaller(2.5F / square_root(shininess + 1), splat(1));
  vfloat grazing = saturate(1 - facing), squared = grazing * grazing;
  const vec3 white = {splat(1), splat(1), splat(1)};
  vec3 head_on = mix3(scale3(white, splat(0.05F)), body, metallic);
  vec3 reflectance = mix3(head_on, white, squared * squared * grazing * (1 - 0.7F * blur));
  return scale3(multiply3(room, reflectance),
                studio_brightness(shading, surface, facing, blur) * surface->openness);
}

/* `tint` is the body colour of the lanes that are PAINT_COLORED. For a whole fragment the result is shadowed
 * and premultiplied by its opacity. For a vertex it is neither. */
INLINE Rgba light_surface(const Shading *shading, Surface surface, vec3 tint, bool fragment) {
  if (shading->classic) {
    /* A zero normal takes ambient light only. */
    vfloat behind = pick(has_bits(surface.paint, PAINT_ONE_SIDED), splat(0), splat(-1));
    surface.normal =
        scale3(surface.normal, pick(less(dot3(surface.normal, surface.view), splat(0)), behind, splat(1)));
  }
  Rows paints;
  rows_of_paints(&paints, shading, surface.paint >> PAINT_FLAG_BITS);
  vfloat gloss[4], body[4], specular[4], emission[4], more[4];
  rows_load(&paints, PAINT_FIELD(shininess), gloss);
  Gathered light = gather_light(shading, &surface, &paints, gloss, fragment);
  rows_load(&paints, PAINT_FIELD(body), body);
  rows_load(&paints, PAINT_FIELD(specular), specular);
  rows_load(&paints, PAINT_FIELD(emission), emission);

  vec3 color = pick3(has_bits(surface.paint, PAINT_COLORED), tint, vec3_of(body)), matt,
       shine = vec3_of(specular);
  if (shading->uses & USES_FACTORS) {
    rows_load(&paints, PAINT_FIELD(ambient), more);
    vec3 ambient = pick3(less(splat(0), more[3]), vec3_of(more), color);
    matt = add3(scale3(multiply3(light.ambient, ambient), emission[3]),
                scale3(multiply3(light.diffuse, color), body[3]));
    light.specular = scale3(light.specular, specular[3]);
  } else {
    matt = multiply3(add3(light.ambient, light.diffuse), color);
  }
  vfloat polish = splat(0);
  vec3 mirrored = {0};
  if (shading->uses & USES_POLISH) {
    rows_load(&paints, PAINT_FIELD(metallic), more);
    polish = greater(more[0], more[1]);
    matt = scale3(matt, 1 - 0.88F * more[0]);
    shine = mix3(shine, color, more[0]);
    if (any(less(splat(0), polish)))
      mirrored = pick3(
          less(splat(0), polish),
          scale3(mirrored_light(shading, &surface, light.room, color, gloss[0], more[0]), polish), mirrored);
  }
  shine = add3(multiply3(light.specular, shine), mirrored);
  vec3 sum = saturate3(add3(add3(matt, shine), vec3_of(emission)));
  if (!fragment || !(shading->uses & USES_OPACITY)) return rgba(sum, splat(1));

  /* A polish keeps its reflections where the body under it is clear, as glass does. */
  vfloat opacity = gloss[2];
  vec3 kept = scale3(saturate3(shine), (1 - opacity) * polish);
  return rgba(add3(scale3(sum, opacity), kept), opacity + greater(kept.x, greater(kept.y, kept.z)));
}

#endif
