/* Lays a paint's textures on a vector of surface points: their colour, alpha and normals. */
#include "render/kernels/light.h"
#include "render/kernels/sampler.h"

/* What the textures make of the points. */
typedef struct {
  Rgba color; /* premultiplied */
  vec3 tilt;  /* to add to the unit normal */
} Textured;

static void sample_opaque(const Sampler *sampler, const Coordinates *at, const vfloat *share, Rgba *color) {
  vfloat width;
  *color = sample_texture(sampler, at, less(splat(0), *share), false, &width);
}

static void sample_clear(const Sampler *sampler, const Coordinates *at, const vfloat *share, Rgba *color,
                         vfloat *width) {
  *color = sample_texture(sampler, at, less(splat(0), *share), true, width);
}

/* Up close a hole's edge is made a pixel wide. Farther off the levels hold the share that is solid. */
static void cut_out(const Sampler *sampler, const Coordinates *at, const vfloat *share, const vfloat *width,
                    Rgba *color) {
  vfloat far_off = splat(0), change = splat(1e-4F), unused;
  if (sampler->settings->filter >= OrreryFilterTrilinear) far_off = saturate(*width - 1);
  for (int step = 0; step < 2 && any(less(far_off, splat(1))); step++) {
    Coordinates next = *at;
    next.u.value += step ? at->u.down : at->u.across;
    next.v.value += step ? at->v.down : at->v.across;
    Rgba there;
    sample_clear(sampler, &next, share, &there, &unused);
    change += absolute(there.alpha - color->alpha);
  }
  const float cutout = MIN(sampler->settings->cutout, 0.999F);
  vfloat sharp =
      saturate((color->alpha - cutout) / smaller(change, splat(2 * MIN(cutout, 1 - cutout))) + 0.5F);
  vfloat alpha = pick(less(far_off, splat(1)), mix(sharp, color->alpha, far_off), color->alpha);
  *color = rgba(scale3(rgb_of(*color), alpha / greater(color->alpha, splat(1e-6F))), alpha);
}

INLINE Rgba sample_color(const Skin *skin, const Coordinates *at, const vfloat *share) {
  Rgba color;
  vfloat width;
  if (skin->has_alpha)
    sample_clear(&skin->color, at, share, &color, &width);
  else
    sample_opaque(&skin->color, at, share, &color);
  if (skin->has_alpha && skin->color.settings->cutout > 0) cut_out(&skin->color, at, share, &width, &color);
  return color;
}

/* The unit direction along the surface in which a coordinate grows. */
INLINE vec3 gradient_of(Varying coordinate, const Footprint *footprint, vec3 normal) {
  vec3 per_across = cross3(footprint->down, normal), per_down = cross3(normal, footprint->across);
  vfloat scale = 1 / dot3(footprint->across, per_across);
  return normalize3(
      add3(scale3(per_across, coordinate.across * scale), scale3(per_down, coordinate.down * scale)));
}

/* The direction along the surface of the picture's own u or v, which runs backwards in a mirrored repeat. */
INLINE vec3 picture_axis(const Sampler *sampler, int axis, const Coordinates *at, const Footprint *footprint,
                         vec3 normal) {
  const Varying coordinate = transform_coordinate(sampler->transform[axis], at);
  const vec3 along = gradient_of(coordinate, footprint, normal);
  if (sampler->settings->wrap[axis] != OrreryWrapMirror) return along;
  return scale3(along, 1 - 2 * (round_down(coordinate.value) - 2 * round_down(coordinate.value * 0.5F)));
}

static void add_tilt(const Sampler *sampler, const Coordinates *at, const Footprint *footprint,
                     const vec3 *normal, const vfloat *share, vec3 *tilt) {
  Rgba texel;
  sample_opaque(sampler, at, share, &texel);
  vfloat scale = *share * sampler->settings->strength / greater(texel.blue - 0.5F, splat(0.05F));
  vec3 along_u = picture_axis(sampler, 0, at, footprint, *normal);
  vec3 along_v = picture_axis(sampler, 1, at, footprint, *normal);
  *tilt = pick3(less(splat(0), *share),
                add3(*tilt, add3(scale3(along_u, (texel.red - 0.5F) * scale),
                                 scale3(along_v, (texel.green - 0.5F) * scale))),
                *tilt);
}

static void add_projection(const Skin *skin, const Coordinates *at, const Footprint *footprint,
                           const vec3 *normal, const vfloat *share, Textured *sum) {
  if (!any(less(splat(0), *share))) return;
  if (skin->color.mipmap) add_weighted(&sum->color, sample_color(skin, at, share), *share);
  if (skin->bump.mipmap) add_tilt(&skin->bump, at, footprint, normal, share, &sum->tilt);
  if (skin->normal.mipmap) add_tilt(&skin->normal, at, footprint, normal, share, &sum->tilt);
}

/* atan2(y, x) in turns, to 2e-6, with its changes (Abramowitz and Stegun 4.4.47). */
INLINE Varying turns_of(Varying y, Varying x) {
  vfloat high = absolute(y.value), wide = absolute(x.value), t = (high - wide) / (high + wide + 1e-30F),
         s = t * t;
  vfloat acute =
      0.125F + t * (0.1591336F + s * (-0.0525688F + s * (0.0286703F + s * (-0.0135493F + s * 0.0033160F))));
  vfloat turns = pick(less(x.value, splat(0)), 0.5F - acute, acute);
  vfloat scale = (float)(0.5 / M_PI) / (high * high + wide * wide + 1e-30F);
  return (Varying){pick(less(y.value, splat(0)), -turns, turns),
                   (x.value * y.across - y.value * x.across) * scale,
                   (x.value * y.down - y.value * x.down) * scale};
}

INLINE Varying scaled(Varying varying, vfloat scale, float offset) {
  return (Varying){varying.value * scale + offset, varying.across * scale, varying.down * scale};
}

/* One unit of the model is one repeat, with the picture's middle on the origin and, round y, on the +z side.
 */
static void add_mapped(const Skin *skin, const Surface *surface, const Footprint *footprint,
                       const vfloat *share, Textured *sum) {
  vec3 p = add3(transform3(skin->frame, surface->position), splat3(skin->origin));
  vec3 across = transform3(skin->frame, footprint->across), down = transform3(skin->frame, footprint->down);
  const Varying x = {p.x, across.x, down.x}, y = {p.y, across.y, down.y}, z = {p.z, across.z, down.z};
  const vfloat one = splat(1);
  Coordinates at = {scaled(x, one, 0.5F), scaled(y, one, 0.5F)};
  if (skin->mapping == OrreryMappingCylindrical || skin->mapping == OrreryMappingSpherical)
    at.u = scaled(turns_of(x, z), one, 0.5F);
  if (skin->mapping == OrreryMappingSpherical) {
    vfloat radius = square_root(p.x * p.x + p.z * p.z + 1e-30F);
    Varying from_axis = {radius, (p.x * across.x + p.z * across.z) / radius,
                         (p.x * down.x + p.z * down.z) / radius};
    at.v = scaled(turns_of(y, from_axis), splat(2), 0.5F);
  }
  if (skin->mapping != OrreryMappingTriplanar && skin->mapping != OrreryMappingAuto) {
    add_projection(skin, &at, footprint, &surface->normal, share, sum);
    return;
  }
  /* Each side shows the picture upright and unmirrored. They blend over a narrow band, so most points need
   * one. */
  vec3 n = normalize3(transform3(skin->frame, surface->normal));
  vec3 weights = {greater(absolute(n.x) - 0.5F, splat(0)), greater(absolute(n.y) - 0.5F, splat(0)),
                  greater(absolute(n.z) - 0.5F, splat(0))};
  weights = multiply3(weights, multiply3(weights, weights));
  weights = scale3(weights, *share / greater(weights.x + weights.y + weights.z, splat(1e-9F)));
  const vec3 side = {pick(less(n.x, splat(0)), -one, one), pick(less(n.y, splat(0)), -one, one),
                     pick(less(n.z, splat(0)), -one, one)};
  add_projection(skin, &(Coordinates){scaled(z, -side.x, 0.5F), at.v}, footprint, &surface->normal,
                 &weights.x, sum);
  add_projection(skin, &(Coordinates){at.u, scaled(z, -side.y, 0.5F)}, footprint, &surface->normal,
                 &weights.y, sum);
  add_projection(skin, &(Coordinates){scaled(x, side.z, 0.5F), at.v}, footprint, &surface->normal, &weights.z,
                 sum);
}

static void apply_skin(const Shading *shading, int32_t word, const Footprint *footprint, Surface *surface) {
  const Paint *paint = &shading->paints.items[word >> PAINT_FLAG_BITS];
  const Skin *skin = &shading->skins.items[paint->skin];
  const vmask lanes = equal_int(surface->paint, splat_int(word));
  const vfloat zero = splat(0), share = pick(lanes, splat(1), zero);
  Textured sum = {{zero, zero, zero, zero}, {zero, zero, zero}};
  if (skin->mapping == OrreryMappingAuto && word & PAINT_HAS_UVS) {
    Coordinates at = {{footprint->uv[0], footprint->uv_across[0], footprint->uv_down[0]},
                      {footprint->uv[1], footprint->uv_across[1], footprint->uv_down[1]}};
    add_projection(skin, &at, footprint, &surface->normal, &share, &sum);
  } else if (skin->color.mipmap || skin->bump.mipmap || skin->normal.mipmap) {
    add_mapped(skin, surface, footprint, &share, &sum);
  }
  if (skin->bump.mipmap || skin->normal.mipmap) {
    const vec3 tilted = normalize3(add3(surface->normal, sum.tilt));
    surface->relief = pick3(lanes, subtract3(tilted, surface->normal), surface->relief);
    surface->normal = pick3(lanes, tilted, surface->normal);
  }
  if (skin->stripes)
    sum.color = rgba(KERNEL(sample_stripes)(skin, &surface->position, footprint), splat(1));
  else if (!skin->color.mipmap)
    return;

  vec3 color = rgb_of(sum.color),
       base = word & (PAINT_COLORED | PAINT_GIVEN) ? surface->tint : splat3(paint->body);
  if (skin->has_alpha) {
    color = scale3(color, 1 / greater(sum.color.alpha, splat(1e-6F)));
    surface->alpha = pick(lanes, saturate(sum.color.alpha * 1.0001F), surface->alpha);
  }
  surface->tint = pick3(lanes, multiply3(base, color), surface->tint);
  if (!(word & PAINT_GIVEN))
    surface->paint = pick_int(lanes, splat_int((word | PAINT_COLORED) & ~PAINT_TEXTURED), surface->paint);
}

/* One paint at a time, so that its settings are plain numbers. Most vectors have one. */
void KERNEL(apply_skins)(const Shading *shading, const Footprint *footprint, Surface *surface) {
  const vint words = surface->paint;
  for (unsigned lanes = mask_bits(has_bits(words, PAINT_TEXTURED)); lanes;) {
    int32_t word = words[__builtin_ctz(lanes)];
    apply_skin(shading, word, footprint, surface);
    lanes &= ~mask_bits(equal_int(words, splat_int(word)));
  }
}
