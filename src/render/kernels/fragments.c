/* The colour of a vector of fragments, each from the record of its own triangle. */
#include "render/kernels/light.h"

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
INLINE Rgba given_color(const Shading *shading, const Surface *surface) {
  vec3 color = surface->tint;
  vmask shadowed = has_bits(surface->paint, PAINT_SHADOWED);
  if (!any(shadowed) && !(shading->uses & USES_OPACITY)) return rgba(color, splat(1));
  Rows paints;
  rows_of_paints(&paints, shading, surface->paint >> PAINT_FLAG_BITS);
  if (any(shadowed)) {
    vec3 glow = rows_load3(&paints, PAINT_FIELD(emission));
    glow = (vec3){smaller(glow.x, color.x), smaller(glow.y, color.y), smaller(glow.z, color.z)};
    color = pick3(shadowed, mix3(glow, color, unshadowed_share(shading, surface, &paints)), color);
  }
  vfloat opacity = rows_load3(&paints, PAINT_FIELD(shininess)).z * surface->alpha;
  return rgba(scale3(color, opacity), opacity);
}

/* An attribute is its plane times `unweight`, so the quotient rule gives its changes. */
static void texture_surface(const Shading *shading, const Rows *records, const Fragments *fragments,
                            Surface *surface) {
  vfloat head[4];
  rows_load(records, RECORD_DEPTH, head);
  const float(*m)[3] = shading->inverse;
  const vec3 columns[3] = {{splat(m[0][0]), splat(m[1][0]), splat(m[2][0])},
                           {splat(m[0][1]), splat(m[1][1]), splat(m[2][1])},
                           {splat(m[0][2]), splat(m[1][2]), splat(m[2][2])}};
  vfloat unweight = splat(1), weight_across = splat(0), weight_down = splat(0);
  vec3 receding = columns[2];
  if (shading->perspective) {
    unweight = 1 / (head[0] * fragments->x + head[1] * fragments->y + head[2]);
    weight_across = head[0];
    weight_down = head[1];
    receding = surface->position;
  }
  Footprint footprint;
  footprint.across = scale3(subtract3(columns[0], scale3(receding, head[0])), unweight);
  footprint.down = scale3(subtract3(columns[1], scale3(receding, head[1])), unweight);
  for (int k = 0; k < 2 && any(has_bits(surface->paint, PAINT_HAS_UVS)); k++) {
    vec3 plane = rows_load3(records, RECORD_UV + 4 * k);
    footprint.uv[k] = (plane.x * fragments->x + plane.y * fragments->y + plane.z) * unweight;
    footprint.uv_across[k] = (plane.x - footprint.uv[k] * weight_across) * unweight;
    footprint.uv_down[k] = (plane.y - footprint.uv[k] * weight_down) * unweight;
  }
  surface->position = add3(surface->position, splat3(shading->shift));
  surface->normal =
      pick3(has_bits(surface->paint, PAINT_TEXTURED), normalize3(surface->normal), surface->normal);
  KERNEL(apply_skins)(shading, &footprint, surface);
}

/* The normal is left at any length. Lanes whose colour the record gives have it as their tint. */
INLINE void read_records(const Tile *tile, const Shading *shading, const Rows *records, vfloat x, vfloat y,
                         Surface *surface) {
  const bool perspective = shading->perspective;
  vfloat head[4];
  rows_load(records, RECORD_DEPTH, head);
  vfloat depth = head[0] * x + head[1] * y + head[2], d = swap_depth(depth, perspective);
  vfloat unweight = perspective ? d : splat(1);
  const vint paint = surface->paint = (vint)head[RECORD_PAINT];
  vec3 pixel = {x + (float)tile->left, y + (float)tile->top, perspective ? splat(1) : d};
  surface->position = scale3(transform3(shading->inverse, pixel), unweight);
  surface->openness = surface->alpha = splat(1);
  surface->relief = (vec3){splat(0), splat(0), splat(0)};
  if (shading->occlusion) surface->openness = openness_at(shading->occlusion, pixel, depth, head[0], head[1]);

  vec3 planes = planes_at(records, RECORD_NORMAL, x, y), first = scale3(planes, unweight), second = first;
  surface->normal = first;
  if (!any(has_bits(paint, PAINT_COLORED | PAINT_GIVEN))) return;
  if (any(has_bits(paint, PAINT_COLORED | PAINT_SHADOWED | PAINT_TEXTURED)))
    second = scale3(planes_at(records, RECORD_COLOR, x, y), unweight);
  vec3 color = pick3(has_bits(paint, PAINT_CONSTANT), planes, first);
  color = pick3(has_bits(paint, PAINT_BY_DEPTH), scale3(color, saturate(1 - (d + shading->z_shift))), color);
  surface->normal = pick3(has_bits(paint, PAINT_GIVEN), second, first);
  surface->tint = pick3(has_bits(paint, PAINT_GIVEN), color, second);
}

INLINE void read_fragments(Tile *tile, const Shading *shading, const Fragments *fragments, Surface *surface) {
  make_room_for_records(tile);
  Rows records;
  const int32_t __attribute__((may_alias)) *ids = (const int32_t *)&fragments->id;
  if (is_uniform(fragments->id)) {
    records.row[0] = record_of(tile, ids[0]);
    records.uniform = true;
    read_records(tile, shading, &records, fragments->x, fragments->y, surface);
  } else {
    EACH_LANE (lane) records.row[lane] = record_of(tile, ids[lane]);
    records.uniform = false;
    read_records(tile, shading, &records, fragments->x, fragments->y, surface);
  }
  if (shading->uses & USES_TEXTURES && any(has_bits(surface->paint, PAINT_TEXTURED)))
    texture_surface(shading, &records, fragments, surface);
}

vfloat KERNEL(fragment_alpha)(Tile *tile, const Fragments *fragments) {
  Surface surface;
  read_fragments(tile, tile->pass->shading, fragments, &surface);
  Rows paints;
  rows_of_paints(&paints, tile->pass->shading, surface.paint >> PAINT_FLAG_BITS);
  return rows_load3(&paints, PAINT_FIELD(shininess)).z * surface.alpha;
}

void KERNEL(shade_fragments)(Tile *tile, const Fragments *fragments, int count, Rgba *colors) {
  const Shading *shading = tile->pass->shading;
  Surface surfaces[BATCH];
  bool any_lit = false, any_given = false;
  for (int i = 0; i < count; i++) {
    read_fragments(tile, shading, &fragments[i], &surfaces[i]);
    vmask given = has_bits(surfaces[i].paint, PAINT_GIVEN);
    any_lit |= !all(given);
    any_given |= any(given);
  }
  for (int i = 0; i < count && (any_lit || shading->has_shadows || shading->occlusion); i++) {
    surfaces[i].normal = normalize3(surfaces[i].normal);
    if (shading->perspective && !shading->classic)
      surfaces[i].view = scale3(surfaces[i].position, -inverse_length(surfaces[i].position));
    else
      surfaces[i].view = view_from(shading, surfaces[i].position);
  }
  if (any_lit) KERNEL(light_surfaces)(shading, surfaces, count, true, colors);
  for (int i = 0; i < count && any_given; i++) {
    vmask given = has_bits(surfaces[i].paint, PAINT_GIVEN);
    if (!any(given)) continue;
    Rgba color = given_color(shading, &surfaces[i]);
    if (!all(given))
      color = rgba(pick3(given, rgb_of(color), rgb_of(colors[i])), pick(given, color.alpha, colors[i].alpha));
    colors[i] = color;
  }
  for (int i = 0; i < count && shading->has_fog; i++)
    colors[i] = add_fog(shading, colors[i], surfaces[i].position);
}
