/* Turns the triangles of a visible cluster into records: planes that give their attributes at any point of
 * the tile. A record is one run of memory, so shading fetches a different one for each lane with plain loads.
 */
#include "render/kernels/light.h"
#include "render/kernels/weights.h"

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
  const Pass *pass;
  Projected projected;
  const Instance *instance;
  const ClusterSet *set;
  ShadeMethod shading;
  bool colored;
  int32_t paint;
  float normal_matrix[3][3];
  Table normals; /* in world space */
  Table colors;
  Table positions; /* in mesh space: where light is taken */
} Source;

/* Flat shading takes a mesh's normals only where they were averaged over each polygon for it. */
INLINE bool has_normals(const Source *source) {
  return source->set->normal_channel && (source->shading != ShadeFlat || source->set->centroid_channel);
}

static void source_init(Source *source, const Pass *pass, const Entry *entry) {
  const Instance *instance = source->instance = &pass->list->instances.items[entry->instance];
  const ClusterSet *set = source->set = instance->mesh->clusters;
  const Style *style = &pass->list->styles.items[instance->style];
  source->pass = pass;
  project_entry(pass, entry, &source->projected);
  source->shading = style->material.shading;
  if (source->shading != ShadeDepth &&
      (source->shading == ShadeFrame || instance->mesh->traits.kind != MESH_TRIANGLES))
    source->shading = ShadeConstant;
  source->colored = set->color_channel && style_shows_vertex_colors(style);
  source->paint = (int32_t)instance->style << PAINT_FLAG_BITS | (source->colored ? PAINT_COLORED : 0) |
                  (instance->mesh->traits.one_sided ? PAINT_ONE_SIDED : 0);
  const bool lit = shading_is_lit(source->shading), smooth = lit && has_normals(source);
  if (lit) normal_matrix(&instance->world, source->normal_matrix);
  const Cluster *cluster = source->projected.cluster;
  for (int first = 0; first < cluster->vertex_count; first += LANES) {
    if (smooth)
      table_store(
          &source->normals, first,
          normalize3(transform3(source->normal_matrix, load_channels(cluster, set->normal_channel, first))));
    if (lit && (!smooth || source->shading != ShadePhong))
      table_store(&source->positions, first, load_channels(cluster, set->centroid_channel, first));
    if (!source->colored) continue;
    vec3 color = load_channels(cluster, set->color_channel, first);
    if (pass->shading->linear)
      color = (vec3){srgb_decode(color.x), srgb_decode(color.y), srgb_decode(color.z)};
    table_store(&source->colors, first, color);
  }
}

/* A value at each corner of a vector of triangles. */
typedef struct {
  vec3 at[3];
} Corners;

INLINE Corners corners_of(const Table *table, const Triangles *t) {
  return (Corners){{table_look_up(table, t->vertex[0]), table_look_up(table, t->vertex[1]),
                    table_look_up(table, t->vertex[2])}};
}

INLINE vec3 corners_mean(Corners c) {
  return add3(c.at[0],
              scale3(add3(subtract3(c.at[1], c.at[0]), subtract3(c.at[2], c.at[0])), splat(1.0F / 3)));
}

INLINE void store_interpolated(float *records, size_t size, const Weights *weights, Corners c) {
  store_planes(records, size, plane_through(weights, c.at[0].x, c.at[1].x, c.at[2].x),
               plane_through(weights, c.at[0].y, c.at[1].y, c.at[2].y),
               plane_through(weights, c.at[0].z, c.at[1].z, c.at[2].z));
}

INLINE void store_constant(float *records, size_t size, vec3 value) {
  store_planes(records, size, (Plane){.z = value.x}, (Plane){.z = value.y}, (Plane){.z = value.z});
}

/* Normals are turned to the side that the viewer sees, whichever way the mesh's winding and normals point. */
INLINE Corners corner_normals(const Source *source, const Triangles *t, const Weights *weights, int first) {
  Corners normals;
  vmask away = weights->clockwise;
  if (has_normals(source)) {
    normals = corners_of(&source->normals, t);
    away ^= has_bits(load_bytes(source->projected.cluster->corners + first), CORNER_INSIDE_OUT);
  } else {
    /* Unit edges keep the product in range for a mesh of any size. */
    Corners p = corners_of(&source->positions, t);
    vec3 face = cross3(normalize3(subtract3(p.at[1], p.at[0])), normalize3(subtract3(p.at[2], p.at[0])));
    normals.at[0] = normals.at[1] = normals.at[2] = normalize3(transform3(source->normal_matrix, face));
  }
  if (source->pass->shading->classic) return normals;
  vfloat side = pick(source->projected.placement->mirrored ? mask_not(away) : away, splat(-1), splat(1));
  UNROLL
  for (int k = 0; k < 3; k++) normals.at[k] = scale3(normals.at[k], side);
  return normals;
}

/* Lights points given in mesh space, for flat and Gouraud shading. */
static void light_points(const Source *source, const vec3 *position, const vec3 *normal, vec3 *color) {
  const double(*world)[4] = source->instance->world.m, *origin = source->instance->mesh->data.origin;
  float linear[3][3], shift[3];
  for (int r = 0; r < 3; r++) {
    for (int c = 0; c < 3; c++) linear[r][c] = (float)world[r][c];
    shift[r] = (float)(world[r][0] * origin[0] + world[r][1] * origin[1] + world[r][2] * origin[2] +
                       world[r][3] - source->pass->projection.origin[r]);
  }
  Surface surface = {add3(transform3(linear, *position), splat3(shift)), normalize3(*normal),
                     .paint = splat_int(source->paint)};
  surface.view = view_from(source->pass->shading, surface.position);
  *color = light_surface(source->pass->shading, surface, *color);
}

/* Fills in all of a vector of records but their depth and paint, and returns the paint's further flags. */
INLINE int32_t store_attributes(const Source *source, const Triangles *t, const Weights *weights, int first,
                                float *records, size_t size) {
  Corners colors = {0};
  if (source->colored) colors = corners_of(&source->colors, t);
  if (!shading_is_lit(source->shading)) {
    /* A loose primitive has one colour all over. */
    bool varies = source->colored && !source->instance->mesh->traits.loose;
    if (!source->colored)
      colors.at[0] = splat3(source->pass->shading->paints.items[source->instance->style].foreground);
    if (varies)
      store_interpolated(records + RECORD_NORMAL, size, weights, colors);
    else
      store_constant(records + RECORD_NORMAL, size, colors.at[0]);
    return (varies ? PAINT_GRADIENT : PAINT_CONSTANT) | (source->shading == ShadeDepth ? PAINT_BY_DEPTH : 0);
  }
  Corners normals = corner_normals(source, t, weights, first);
  if (source->shading == ShadePhong) {
    store_interpolated(records + RECORD_NORMAL, size, weights, normals);
    if (source->colored) store_interpolated(records + RECORD_COLOR, size, weights, colors);
    return source->colored ? PAINT_COLORED : 0;
  }
  Corners positions = corners_of(&source->positions, t);
  if (source->shading == ShadeFlat) {
    vec3 centroid = corners_mean(positions), color = corners_mean(colors);
    light_points(source, &centroid, &normals.at[0], &color);
    store_constant(records + RECORD_NORMAL, size, color);
    return PAINT_CONSTANT;
  }
  for (int k = 0; k < 3; k++) light_points(source, &positions.at[k], &normals.at[k], &colors.at[k]);
  store_interpolated(records + RECORD_NORMAL, size, weights, colors);
  return PAINT_GRADIENT;
}

void KERNEL(make_records)(Tile *tile, size_t place) {
  Visit *visit = &tile->visits.items[place];
  Source source;
  source_init(&source, tile->pass, &tile->entries[place]);
  const Projected *projected = &source.projected;
  const size_t size = source.colored && source.shading == ShadePhong ? RECORD_FULL_SIZE : RECORD_PLAIN_SIZE;
  float *all_records = &tile->records[tile->records_used];
  tile->records_used += size * cluster_padded(projected->cluster->triangle_count);
  visit->records = all_records;
  visit->record_size = (uint32_t)size;

  for (uint32_t drawn = visit->drawn; drawn; drawn &= drawn - 1) {
    int first = __builtin_ctz(drawn) * LANES;
    float *records = all_records + size * (size_t)first;
    Triangles t = load_triangles(tile, projected, first);
    Weights weights = weights_of(tile, projected, &t, first);
    int32_t paint =
        (source.paint & ~PAINT_COLORED) | store_attributes(&source, &t, &weights, first, records, size);
    Plane depth = tile->pass->projection.perspective ? weights.all : plane_of(&weights, &t, projected->depth);
    store_fields(records + RECORD_DEPTH, size, depth.x, depth.y, depth.z, (vfloat)splat_int(paint));
  }
}
