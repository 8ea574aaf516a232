/* The colour of a vector of fragments, each from the record of its own triangle. */
#include "render/kernels/common.h"
#include "render/kernels/surface.h"

/* Keeps room for a whole vector of new clusters, so that no record in use is overwritten. */
INLINE void make_room_for_records(Tile *tile) {
  if (tile->records_used + (size_t)LANES * CLUSTER_TRIANGLES * RECORD_FULL_SIZE <= RECORD_CAPACITY) return;
  for (size_t i = 0; i < tile->entry_count; i++) tile->visits.items[i].records = NULL;
  tile->records_used = 0;
}

INLINE const float *record_of(Tile *tile, int32_t id) {
  size_t place = (size_t)id >> ID_TRIANGLE_BITS;
  const Visit *visit = &tile->visits.items[place];
  if (__builtin_expect(!visit->records, 0)) KERNEL(make_records)(tile, place);
  return visit->records + (size_t)visit->record_size * (size_t)(id & (CLUSTER_TRIANGLES - 1));
}

INLINE vec3 planes_at(const Rows *records, int offset, vfloat x, vfloat y) {
  vfloat f[12];
  UNROLL
  for (int i = 0; i < 12; i += 4) rows_load(records, offset + i, &f[i]);
  return (vec3){f[0] * x + f[1] * y + f[2], f[3] * x + f[4] * y + f[5], f[6] * x + f[7] * y + f[8]};
}

/* Blends the four nearest texels, leaving out those that lie off the fragment's plane and so on another
 * surface. */
INLINE vfloat openness_at(const OcclusionMap *map, vec3 pixel, vfloat depth, vfloat across, vfloat down) {
  const float step = (float)map->step;
  vfloat x = smaller(pixel.x * (1 / step) + 0.5F, splat((float)map->width + 0.5F));
  vfloat y = smaller(pixel.y * (1 / step) + 0.5F, splat((float)map->height + 0.5F));
  vint column = truncate_to_int(x), row = truncate_to_int(y);
  x -= to_float(column);
  y -= to_float(row);
  const float *rows[LANES];
  rows_at(rows, map->texels, 2 * ((row - 1) * (int32_t)map->stride + column - 1));
  vfloat to_texels = splat(map->texels_per_unit), sum = splat(1e-3F), total = sum;
  if (map->perspective) to_texels /= depth;
  UNROLL
  for (int j = 0; j < 2; j++) {
    vfloat texels[4];
    load_fields(rows, j * 2 * (int)map->stride, texels);
    UNROLL
    for (int i = 0; i < 2; i++) {
      vfloat off_plane =
          (texels[2 * i + 1] - (depth + step * (across * ((float)i - x) + down * ((float)j - y)))) *
          to_texels;
      vfloat weight = (i ? x + 0.02F : 1.02F - x) * (j ? y + 0.02F : 1.02F - y) *
                      saturate(1 - absolute(off_plane) * 0.2F);
      sum += weight * texels[2 * i];
      total += weight;
    }
  }
  return sum / total;
}

INLINE Rgba add_fog(const Shading *shading, Rgba color, vec3 position) {
  vfloat beyond = greater(eye_distance(shading, position) - shading->fog_start, splat(0));
  vfloat clear = saturate(1 - beyond * shading->fog_slope) * exp_two(-beyond * shading->fog_density);
  vec3 foggy = mix3(scale3(splat3(shading->fog_color), color.alpha), rgb_of(color), clear);
  return rgba(foggy, color.alpha);
}

/* For lanes whose colour the record gives. */
INLINE Rgba given_color(const Shading *shading, const Surface *surface, vec3 color, vfloat d) {
  color = pick3(has_bits(surface->paint, PAINT_BY_DEPTH), scale3(color, saturate(1 - (d + shading->z_shift))),
                color);
  vmask shadowed = has_bits(surface->paint, PAINT_SHADOWED);
  if (!any(shadowed) && !(shading->uses & USES_OPACITY)) return rgba(color, splat(1));
  Rows paints;
  rows_of_paints(&paints, shading, surface->paint >> PAINT_FLAG_BITS);
  if (any(shadowed)) {
    vec3 glow = rows_load3(&paints, PAINT_FIELD(emission));
    glow = (vec3){smaller(glow.x, color.x), smaller(glow.y, color.y), smaller(glow.z, color.z)};
    color = pick3(shadowed, mix3(glow, color, unshadowed_share(shading, surface, &paints)), color);
  }
  vfloat opacity = rows_load3(&paints, PAINT_FIELD(shininess)).z;
  return rgba(scale3(color, opacity), opacity);
}

INLINE Rgba shade_records(const Tile *tile, const Rows *records, vfloat x, vfloat y) {
  const Shading *shading = tile->pass->shading;
  const bool perspective = shading->perspective;
  vfloat head[4];
  rows_load(records, RECORD_DEPTH, head);
  vfloat depth = head[0] * x + head[1] * y + head[2], d = swap_depth(depth, perspective);
  vfloat unweight = perspective ? d : splat(1);
  Surface surface = {.paint = (vint)head[RECORD_PAINT], .openness = splat(1)};
  vec3 planes = planes_at(records, RECORD_NORMAL, x, y), first = scale3(planes, unweight), second = first;
  if (any(has_bits(surface.paint, PAINT_COLORED | PAINT_SHADOWED)))
    second = scale3(planes_at(records, RECORD_COLOR, x, y), unweight);

  vec3 pixel = {x + (float)tile->left, y + (float)tile->top, perspective ? splat(1) : d};
  vec3 ray = transform3(shading->inverse, pixel);
  surface.position = scale3(ray, unweight);
  if (shading->occlusion) surface.openness = openness_at(shading->occlusion, pixel, depth, head[0], head[1]);

  Rgba color = {0};
  vmask given = has_bits(surface.paint, PAINT_CONSTANT | PAINT_GRADIENT);
  if (!all(given)) {
    surface.view = perspective && !shading->classic ? scale3(ray, -inverse_length(ray))
                                                    : view_from(shading, surface.position);
    surface.normal = normalize3(first);
    color = light_surface(shading, surface, second, true);
  }
  if (any(given)) {
    surface.normal = normalize3(second);
    Rgba other =
        given_color(shading, &surface, pick3(has_bits(surface.paint, PAINT_CONSTANT), planes, first), d);
    color = rgba(pick3(given, rgb_of(other), rgb_of(color)), pick(given, other.alpha, color.alpha));
  }
  return shading->has_fog ? add_fog(shading, color, surface.position) : color;
}

void KERNEL(shade_fragments)(Tile *tile, vint id, vfloat x, vfloat y, vfloat weight, Rgba *result) {
  make_room_for_records(tile);
  Rows records;
  Rgba color;
  if (is_uniform(id)) {
    records.row[0] = record_of(tile, id[0]);
    records.uniform = true;
    color = shade_records(tile, &records, x, y);
  } else {
    alignas(CACHE_LINE) int32_t ids[LANES];
    *(vint *)ids = id;
    EACH_LANE (lane) records.row[lane] = record_of(tile, ids[lane]);
    records.uniform = false;
    color = shade_records(tile, &records, x, y);
  }
  /* An idle lane's planes may give NaN. */
  *result =
      rgba(pick3(less(splat(0), weight), scale3(rgb_of(color), weight), (vec3){0}), color.alpha * weight);
}
