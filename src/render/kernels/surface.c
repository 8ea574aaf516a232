/* The lighting equation: what surface points send to the eye. docs/lighting.md writes it out. */
#include "render/kernels/light.h"

/* Light, before the surface's own colours, and what gathering it needs. */
typedef struct {
  vec3 ambient, diffuse, specular;
  vec3 room; /* how bright the surroundings are that a polish mirrors */
  vfloat facing, shininess, highlight_floor, opacity, by_reflection;
  Rows paints;
} Gathered;

typedef struct {
  vec3 color; /* 0 in the lanes without one */
  vfloat squared_cosine;
  Gathered *sum;
} Highlight;

INLINE void begin_gathering(const Shading *shading, Surface *surface, Gathered *sum) {
  sum->facing = dot3(surface->normal, surface->view);
  if (shading->classic) {
    /* A zero normal takes ambient light only. */
    vfloat side = pick(less(sum->facing, splat(0)),
                       pick(has_bits(surface->paint, PAINT_ONE_SIDED), splat(0), splat(-1)), splat(1));
    surface->normal = scale3(surface->normal, side);
    surface->relief = scale3(surface->relief, side);
    sum->facing *= side;
  }
  rows_of_paints(&sum->paints, shading, surface->paint >> PAINT_FLAG_BITS);
  vfloat gloss[4];
  rows_load(&sum->paints, PAINT_FIELD(shininess), gloss);
  sum->shininess = gloss[0];
  sum->highlight_floor = gloss[1];
  sum->opacity = gloss[2];
  sum->by_reflection = gloss[3];
  sum->ambient = splat3(shading->ambient);
  if (shading->uses & USES_POLISH) sum->room = sum->ambient;
  sum->diffuse = sum->specular = (vec3){0};
}

/* Adds all of a lamp's light but its highlight. False if it has none. */
INLINE bool gather_lamp(const Shading *shading, const Lamp *lamp, const Surface *surface, bool shadowed,
                        Gathered *sum, Highlight *highlight) {
  Arrival arrival = lamp_arrival(shading, lamp, surface, &sum->paints);
  if (lamp->type == LightAmbient || lamp->has_ambient)
    sum->ambient = add3(sum->ambient, lamp_ambient(lamp, &arrival));
  if (shading->uses & USES_POLISH)
    sum->room =
        add3(sum->room,
             scale3(arrival.color, pick(arrival.on, splat(lamp->type == LightAmbient ? 1 : 0.3F), splat(0))));
  if (lamp->type == LightAmbient) return false;
  if (shadowed) {
    if (!any(arrival.lit)) return false;
    arrival.color =
        scale3(arrival.color, pick(arrival.lit, lamp_share(lamp, surface, arrival.lit, true), splat(0)));
  }
  sum->diffuse = add3(sum->diffuse, scale3(arrival.color, pick(arrival.lit, arrival.incidence, splat(0))));

  /* With unit L and V, (N . H)^2 = (N . L + N . V)^2 / (2 + 2 L . V): no half vector and no root. */
  vfloat together = dot3(arrival.towards, surface->view), along = arrival.incidence + sum->facing,
         length = 2 + 2 * together;
  if (shading->uses & USES_REFLECTION_VECTOR) {
    along = pick(less(splat(0), sum->by_reflection), 2 * arrival.incidence * sum->facing - together, along);
    length = pick(less(splat(0), sum->by_reflection), splat(1), length);
  }
  along = greater(along, splat(0));
  vmask shines = arrival.lit & less(sum->highlight_floor * length, along * along);
  highlight->color = pick3(shines, arrival.color, (vec3){0});
  highlight->squared_cosine = along * along / length;
  highlight->sum = sum;
  return any(shines);
}

/* A photographer's studio in the direction of the mirrored view: a dim floor, walls that
 * brighten upwards, and three soft boxes. Its contrasts are what makes metal look like metal. `blur` widens
 * every edge. */
INLINE vfloat studio_brightness(const Shading *shading, const Surface *surface, vfloat facing, vfloat blur) {
  static const float boxes[3][5] = {/* direction, cosine of the radius, brightness */
                                    {-0.55F, 0.58F, 0.6F, 0.86F, 2.0F},
                                    {0.93F, 0.15F, 0.33F, 0.92F, 1.1F},
                                    {-0.5F, -0.3F, 0.81F, 0.72F, 0.3F}};
  vec3 mirrored = transform3(shading->room, subtract3(scale3(surface->normal, 2 * facing), surface->view));
  vfloat sharpness = 1 / blur, above = smooth_step(mirrored.y * sharpness * 0.5F + 0.5F);
  vfloat sum = mix(0.07F - 0.3F * mirrored.y, 0.5F + 0.6F * mirrored.y - 0.32F * mirrored.z, above);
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

INLINE Rgba reflect(const Shading *shading, const Surface *surface, const Gathered *sum, bool fragment) {
  vec3 ambient = sum->ambient, diffuse = sum->diffuse, highlights = sum->specular;
  if (shading->occlusion) ambient = scale3(ambient, surface->openness);
  if (shading->depth_cue) {
    vfloat cue = 1 / (eye_distance(shading, surface->position) + shading->depth_cue_offset);
    diffuse = scale3(diffuse, cue);
    highlights = scale3(highlights, cue);
  }
  vfloat body[4], specular[4], emission[4], more[4];
  rows_load(&sum->paints, PAINT_FIELD(body), body);
  rows_load(&sum->paints, PAINT_FIELD(specular), specular);
  rows_load(&sum->paints, PAINT_FIELD(emission), emission);

  vec3 color = vec3_of(body), matt, shine = vec3_of(specular);
  vmask colored = has_bits(surface->paint, PAINT_COLORED);
  if (any(colored)) color = pick3(colored, surface->tint, color);
  if (shading->uses & USES_FACTORS) {
    rows_load(&sum->paints, PAINT_FIELD(ambient), more);
    ambient = multiply3(ambient, pick3(less(splat(0), more[3]), vec3_of(more), color));
    matt = add3(scale3(ambient, emission[3]), scale3(multiply3(diffuse, color), body[3]));
    highlights = scale3(highlights, specular[3]);
  } else {
    matt = multiply3(add3(ambient, diffuse), color);
  }
  vfloat polish = splat(0);
  if (shading->uses & USES_POLISH) {
    rows_load(&sum->paints, PAINT_FIELD(metallic), more);
    polish = greater(more[0], more[1]);
    matt = scale3(matt, 1 - 0.88F * more[0]);
    shine = multiply3(highlights, mix3(shine, color, more[0]));
    vmask polished = less(splat(0), polish);
    if (any(polished))
      shine = pick3(
          polished,
          add3(shine,
               scale3(mirrored_light(shading, surface, sum->room, color, sum->shininess, more[0]), polish)),
          shine);
  } else {
    shine = multiply3(highlights, shine);
  }
  vec3 total = saturate3(add3(add3(matt, shine), vec3_of(emission)));
  if (!fragment || !(shading->uses & USES_OPACITY)) return rgba(total, splat(1));

  /* A polish keeps its reflections where the body under it is clear, as glass does. */
  vec3 kept = scale3(saturate3(shine), (1 - sum->opacity) * polish);
  return rgba(scale3(add3(scale3(total, sum->opacity), kept), surface->alpha),
              (sum->opacity + greater(kept.x, greater(kept.y, kept.z))) * surface->alpha);
}

void KERNEL(light_surfaces)(const Shading *restrict shading, Surface *surfaces, int count, bool fragments,
                            Rgba *colors) {
  const bool shadowed = fragments && (shading->has_shadows || shading->occlusion);
  Gathered sums[BATCH];
  for (int i = 0; i < count; i++) begin_gathering(shading, &surfaces[i], &sums[i]);
  for (const Lamp *lamp = shading->lamps; lamp < shading->lamps + shading->lamp_count; lamp++) {
    Highlight highlights[BATCH], *end = highlights;
    for (int i = 0; i < count; i++) end += gather_lamp(shading, lamp, &surfaces[i], shadowed, &sums[i], end);
    for (const Highlight *h = highlights; h < end; h++) {
      vfloat strength = power(saturate(h->squared_cosine), h->sum->shininess * 0.5F);
      h->sum->specular = add3(h->sum->specular, scale3(h->color, strength));
    }
  }
  for (int i = 0; i < count; i++) colors[i] = reflect(shading, &surfaces[i], &sums[i], fragments);
}
