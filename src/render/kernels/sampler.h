/* Filters a mipmap at a vector of coordinates. */
#ifndef ORRERY_RENDER_KERNELS_SAMPLER_H
#define ORRERY_RENDER_KERNELS_SAMPLER_H

#include "render/kernels/common.h"
#include "render/kernels/rows.h"

enum { MOST_ANISOTROPIC_TAPS = 16 };

/* A filter exactly one pixel wide still lets fine patterns beat against the pixel grid. */
static const float SPREAD = 1.35F;

/* A value, and how much it changes to the next pixel across and down. */
typedef struct {
  vfloat value, across, down;
} Varying;

typedef struct {
  Varying u, v;
} Coordinates;

/* To the range 0 to 1, even from NaN. */
INLINE vfloat wrap_coordinate(vfloat value, OrreryWrap wrap) {
  if (wrap == OrreryWrapRepeat) return saturate(value - round_down(value));
  if (wrap == OrreryWrapMirror) return saturate(absolute(value - 2 * round_down(value * 0.5F + 0.5F)));
  return saturate(value);
}

INLINE vfloat blend_channel(const vfloat lower[4], const vfloat upper[4], int channel, vfloat x, vfloat y) {
  vfloat values[4];
  UNROLL
  for (int i = 0; i < 4; i++)
    values[i] =
        to_float((vint)(i < 2 ? lower : upper)[i % 2 * 2 + channel / 2] >> 16 * (channel % 2) & UINT16_MAX);
  return mix(mix(values[0], values[1], x), mix(values[2], values[3], x), y);
}

/* Bilinear, from 0 to 65535. The steps between texels are made `sharpness` times as steep, if `sharpens`. */
INLINE Rgba sample_level(const Mipmap *mipmap, vfloat u, vfloat v, vint level, bool sharpens,
                         const vfloat sharpness[2], bool has_alpha) {
  const vfloat scale = (vfloat)((127 - level) << 23);
  vfloat x = u * greater(to_float(truncate_to_int((float)mipmap->width * scale)), splat(1)) + 0.5F;
  vfloat y = v * greater(to_float(truncate_to_int((float)mipmap->height * scale)), splat(1)) + 0.5F;
  vint column = truncate_to_int(x), row = truncate_to_int(y);
  x -= to_float(column);
  y -= to_float(row);
  if (sharpens) {
    x = saturate((x - 0.5F) * sharpness[0] + 0.5F);
    y = saturate((y - 0.5F) * sharpness[1] + 0.5F);
  }
  row += 2 * mipmap->height - truncate_to_int((float)(2 * mipmap->height) * scale) + 3 * level;
  const float *rows[LANES];
  rows_at(rows, mipmap->texels, (row * mipmap->stride + column) * 2);
  vfloat lower[4], upper[4];
  load_fields(rows, 0, lower);
  load_fields(rows, 2 * mipmap->stride, upper);
  Rgba color = {blend_channel(lower, upper, 0, x, y), blend_channel(lower, upper, 1, x, y),
                blend_channel(lower, upper, 2, x, y), splat(UINT16_MAX)};
  if (has_alpha) color.alpha = blend_channel(lower, upper, 3, x, y);
  return color;
}

INLINE void add_weighted(Rgba *sum, Rgba color, vfloat weight) {
  *sum = rgba(add3(rgb_of(*sum), scale3(rgb_of(color), weight)), sum->alpha + color.alpha * weight);
}

INLINE Varying transform_coordinate(const float row[3], const Coordinates *at) {
  return (Varying){row[0] * at->u.value + row[1] * at->v.value + row[2],
                   row[0] * at->u.across + row[1] * at->v.across, row[0] * at->u.down + row[1] * at->v.down};
}

/* Premultiplied, from 0 to 1. *width is that of the filter, in texels of the first level.
 *
 * A pixel covers a long, thin patch of a slanted texture. Anisotropic filtering takes the level that matches
 * the patch's width, and as many taps as span its length. */
INLINE Rgba sample_texture(const Sampler *sampler, const Coordinates *at, vmask wanted, bool has_alpha,
                           vfloat *width) {
  const Mipmap *mipmap = sampler->mipmap;
  const OrreryFilter filter = sampler->settings->filter;
  const Varying u = transform_coordinate(sampler->transform[0], at),
                v = transform_coordinate(sampler->transform[1], at);
  const vfloat ux = u.across * (float)mipmap->width, uy = u.down * (float)mipmap->width;
  const vfloat vx = v.across * (float)mipmap->height, vy = v.down * (float)mipmap->height;
  const vmask wider = less(uy * uy + vy * vy, ux * ux + vx * vx);
  vfloat length = square_root(greater(pick(wider, ux * ux + vx * vx, uy * uy + vy * vy), splat(1e-12F))),
         taps = splat(1);
  vfloat sharpness[2] = {splat(1e9F), splat(1e9F)};
  *width = length;
  if (filter >= OrreryFilterAnisotropic) {
    vfloat thickness = absolute(ux * vy - uy * vx) / length;
    *width = greater(SPREAD * thickness, length * (2.0F / MOST_ANISOTROPIC_TAPS));
    vfloat needed = round_down(2 * length / greater(*width, splat(1)) + 0.5F);
    taps = pick(wanted, smaller(greater(needed, splat(1)), splat(MOST_ANISOTROPIC_TAPS)), taps);
  }
  if (filter == OrreryFilterCrisp) {
    sharpness[0] = greater(1 / (absolute(ux) + absolute(uy) + 1e-9F), splat(1));
    sharpness[1] = greater(1 / (absolute(vx) + absolute(vy) + 1e-9F), splat(1));
  }
  vfloat level = splat(0);
  if (filter >= OrreryFilterTrilinear)
    level = smaller(log_two(greater(*width, splat(1))), splat((float)mipmap->levels - 1));
  const vint lower = truncate_to_int(level), upper = smaller_int(lower + 1, splat_int(mipmap->levels - 1));
  const vfloat between = level - to_float(lower), per_tap = 1 / taps;
  /* The taps sample a tent two pixels wide, whose weights add up to this. */
  const vfloat total = 0.5F * taps + pick(has_bits(truncate_to_int(taps), 1), 0.5F * per_tap, splat(0)),
               per_total = 1 / (total * UINT16_MAX);
  const bool blends = any(wanted & less(splat(0), between)),
             sharpens = filter == OrreryFilterNearest || filter == OrreryFilterCrisp;

  Rgba sum = {splat(0), splat(0), splat(0), splat(0)};
  for (int tap = 0; any(less(splat((float)tap), taps)); tap++) {
    vfloat along = (float)(2 * tap + 1) * per_tap - 1,
           weight = pick(less(splat((float)tap), taps), (1 - absolute(along)) * per_total, splat(0));
    vfloat s = wrap_coordinate(u.value + along * pick(wider, u.across, u.down), sampler->settings->wrap[0]);
    vfloat t = wrap_coordinate(v.value + along * pick(wider, v.across, v.down), sampler->settings->wrap[1]);
    add_weighted(&sum, sample_level(mipmap, s, t, lower, sharpens, sharpness, has_alpha),
                 weight * (1 - between));
    if (blends)
      add_weighted(&sum, sample_level(mipmap, s, t, upper, false, sharpness, has_alpha), weight * between);
  }
  return sum;
}

#endif
