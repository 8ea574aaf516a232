/* Turns the triangles of a visible cluster into records: planes that give their attributes at any point of
 * the tile. A record is one run of memory, so shading fetches a different one for each lane with plain loads.
 */
#include "render/kernels/common.h"

/* Over the tile's pixels: x, y, 1. */
typedef vec3 Plane;

/* An attribute that is a, b and c at the corners is a all + (b - a) second + (c - a) third. */
typedef struct {
  Plane all, second, third;
  vmask clockwise;
} Weights;

/* A value of three components for each vertex of a cluster. */
typedef struct {
  alignas(CACHE_LINE) float x[CLUSTER_VERTICES], y[CLUSTER_VERTICES], z[CLUSTER_VERTICES];
} Table;

INLINE void table_store(Table *table, int first, vec3 value) {
  *(vfloat *)&table->x[first] = value.x;
  *(vfloat *)&table->y[first] = value.y;
  *(vfloat *)&table->z[first] = value.z;
}

INLINE vec3 table_look_up(const Table *table, vint vertex) {
  return (vec3){look_up(table->x, vertex), look_up(table->y, vertex), look_up(table->z, vertex)};
}

INLINE Plane plane_through(const Weights *weights, vfloat a, vfloat b, vfloat c) {
  return add3(scale3(weights->all, a), add3(scale3(weights->second, b - a), scale3(weights->third, c - a)));
}

INLINE Plane plane_of(const Weights *weights, const Triangles *t, const float *values) {
  return plane_through(weights, look_up(values, t->vertex[0]), look_up(values, t->vertex[1]),
                       look_up(values, t->vertex[2]));
}

/* From the snapped corners, so that a covered sample never gets weights outside the triangle. */
INLINE Weights snapped_weights(const Projected *projected, const Triangles *t, bool perspective) {
  vfloat x1 = to_float(t->x[1] - t->x[0]), y1 = to_float(t->y[1] - t->y[0]);
  vfloat x2 = to_float(t->x[2] - t->x[0]), y2 = to_float(t->y[2] - t->y[0]);
  /* The float product cancels badly for a long sliver, whose area is then small enough for the exact one. */
  vfloat area = x1 * y2 - x2 * y1;
  area = pick(less(absolute(area), splat(0x1p30F)), to_float(wrapped_area(t)), area);
  vfloat scale = SUBPIXELS / area, x0 = to_float(t->x[0]) * (1.0F / SUBPIXELS),
         y0 = to_float(t->y[0]) * (1.0F / SUBPIXELS);
  Weights weights = {.all = {splat(0), splat(0), splat(1)},
                     .second = {y2 * scale, -x2 * scale, (x2 * y0 - y2 * x0) * scale},
                     .third = {-y1 * scale, x1 * scale, (y1 * x0 - x1 * y0) * scale},
                     .clockwise = less(splat(0), area)};
  if (perspective) {
    vfloat second = look_up(projected->depth, t->vertex[1]), third = look_up(projected->depth, t->vertex[2]);
    weights.all = plane_through(&weights, look_up(projected->depth, t->vertex[0]), second, third);
    weights.second = scale3(weights.second, second);
    weights.third = scale3(weights.third, third);
  }
  return weights;
}

static void plane_set_lane(Plane *plane, int lane, const double *value) {
  plane->x[lane] = (float)value[0];
  plane->y[lane] = (float)value[1];
  plane->z[lane] = (float)value[2];
}

static Weights with_clipped_weights(Weights weights, const Tile *tile, const Projected *projected, int first,
                                    unsigned lanes) {
  vint clockwise = pick_int(weights.clockwise, splat_int(1), splat_int(0));
  for (; lanes; lanes &= lanes - 1) {
    int lane = __builtin_ctz(lanes);
    double planes[3][3];
    clockwise[lane] = clip_weight_planes(tile->pass, projected, first + lane, tile->left, tile->top, planes);
    for (int c = 0; c < 3; c++) planes[0][c] += planes[1][c] + planes[2][c];
    plane_set_lane(&weights.all, lane, planes[0]);
    plane_set_lane(&weights.second, lane, planes[1]);
    plane_set_lane(&weights.third, lane, planes[2]);
  }
  weights.clockwise = has_bits(clockwise, 1);
  return weights;
}

/* The inverse transpose up to a positive scale, from cofactors, which a flattened instance has too. */
static void normal_matrix(const Matrix *world, float result[3][3]) {
  const double(*m)[4] = world->m;
  double cofactors[3][3], largest = 0, determinant = 0;
  UNROLL
  for (int r = 0; r < 3; r++) {
    UNROLL
    for (int c = 0; c < 3; c++) {
      int r1 = (r + 1) % 3, r2 = (r + 2) % 3, c1 = (c + 1) % 3, c2 = (c + 2) % 3;
      cofactors[r][c] = m[r1][c1] * m[r2][c2] - m[r1][c2] * m[r2][c1];
      largest = MAX(largest, fabs(cofactors[r][c]));
    }
    determinant += m[r][0] * cofactors[r][0];
  }
  double scale = (determinant < 0 ? -1 : 1) / largest;
  for (int r = 0; r < 3; r++)
    for (int c = 0; c < 3; c++) result[r][c] = (float)(cofactors[r][c] * scale);
}

INLINE void store_planes(float *first, size_t stride, Plane a, Plane b, Plane c) {
  store_fields(first, stride, a.x, a.y, a.z, b.x);
  store_fields(first + 4, stride, b.y, b.z, c.x, c.y);
  store_fields(first + 8, stride, c.z, splat(0), splat(0), splat(0));
}

/* What all the triangles of one visit share. */
typedef struct {
  Projected projected;
  Table normals; /* in world space; or, for a mesh without them, the positions in mesh space */
  Table colors;
  float normal_matrix[3][3];
  bool smooth, colored;
  int32_t paint;
} Source;

static void source_init(Source *source, const Pass *pass, const Entry *entry) {
  const Instance *instance = &pass->list->instances.items[entry->instance];
  const ClusterSet *set = instance->mesh->clusters;
  project_entry(pass, entry, &source->projected);
  normal_matrix(&instance->world, source->normal_matrix);
  source->smooth = set->normal_channel > 0;
  source->colored =
      set->color_channel > 0 && style_shows_vertex_colors(&pass->list->styles.items[instance->style]);
  source->paint = (int32_t)instance->style << PAINT_FLAG_BITS | (source->colored ? PAINT_COLORED : 0);
  const Cluster *cluster = source->projected.cluster;
  for (int first = 0; first < cluster->vertex_count; first += LANES) {
    vec3 value = load_channels(cluster, set->normal_channel, first);
    table_store(&source->normals, first,
                source->smooth ? normalize3(transform3(source->normal_matrix, value)) : value);
    if (!source->colored) continue;
    vec3 color = load_channels(cluster, set->color_channel, first);
    if (pass->shading->linear)
      color = (vec3){srgb_decode(color.x), srgb_decode(color.y), srgb_decode(color.z)};
    table_store(&source->colors, first, color);
  }
}

/* Normals are turned to the side that the viewer sees, whichever way the mesh's winding and normals point. */
INLINE void store_normals(const Source *source, const Triangles *t, const Weights *weights, int first,
                          float *records, size_t size) {
  vmask inside_out = has_bits(load_bytes(source->projected.cluster->corners + first), CORNER_INSIDE_OUT);
  vfloat side = pick(weights->clockwise ^ inside_out, splat(-1), splat(1));
  if (source->projected.placement->mirrored) side = -side;
  vec3 a = table_look_up(&source->normals, t->vertex[0]), b = table_look_up(&source->normals, t->vertex[1]);
  vec3 c = table_look_up(&source->normals, t->vertex[2]);
  if (source->smooth) {
    store_planes(records, size, plane_through(weights, a.x * side, b.x * side, c.x * side),
                 plane_through(weights, a.y * side, b.y * side, c.y * side),
                 plane_through(weights, a.z * side, b.z * side, c.z * side));
    return;
  }
  /* Unit edges keep the product in range for a mesh of any size. */
  vec3 face = cross3(normalize3(subtract3(b, a)), normalize3(subtract3(c, a)));
  face = scale3(normalize3(transform3(source->normal_matrix, face)), side);
  store_planes(records, size, scale3(weights->all, face.x), scale3(weights->all, face.y),
               scale3(weights->all, face.z));
}

void KERNEL(make_records)(Tile *tile, size_t place) {
  Visit *visit = &tile->visits.items[place];
  Source source;
  source_init(&source, tile->pass, &tile->entries[place]);
  const Projected *projected = &source.projected;
  const bool perspective = tile->pass->projection.perspective;
  const size_t size = source.colored ? RECORD_FULL_SIZE : RECORD_PLAIN_SIZE;
  float *all_records = &tile->records[tile->records_used];
  tile->records_used += size * cluster_padded(projected->cluster->triangle_count);
  visit->records = all_records;
  visit->record_size = (uint32_t)size;

  for (uint32_t drawn = visit->drawn; drawn; drawn &= drawn - 1) {
    int first = __builtin_ctz(drawn) * LANES;
    float *records = all_records + size * (size_t)first;
    Triangles t = load_triangles(tile, projected, first);
    Weights weights = snapped_weights(projected, &t, perspective);
    if (any(t.needs_clipping))
      weights = with_clipped_weights(weights, tile, projected, first, mask_bits(t.needs_clipping));
    Plane depth = perspective ? weights.all : plane_of(&weights, &t, projected->depth);
    store_fields(records + RECORD_DEPTH, size, depth.x, depth.y, depth.z, (vfloat)splat_int(source.paint));
    store_normals(&source, &t, &weights, first, records + RECORD_NORMAL, size);
    if (source.colored)
      store_planes(records + RECORD_COLOR, size, plane_of(&weights, &t, source.colors.x),
                   plane_of(&weights, &t, source.colors.y), plane_of(&weights, &t, source.colors.z));
  }
}
