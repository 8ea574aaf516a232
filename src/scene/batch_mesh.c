/* Builds the mesh of one batch. No vertex is shared between primitives. */
#include "mesh/outline.h"
#include "mesh/triangulate.h"
#include "scene/batch.h"

typedef struct {
  BatchForm form;
  bool filled;
  OrreryMesh mesh;   /* its counts say how much is written */
  double *positions; /* of the current primitive */
  Triangulator triangulator;
} Builder;

static BatchForm form_of(const Batch *batch, ShadeMethod shading) {
  if (batch->traits.kind != MESH_TRIANGLES || shading == ShadeFrame) return BATCH_OUTLINED;
  return shading == ShadeFlat                               ? BATCH_FACETED
         : shading == ShadeGouraud || shading == ShadePhong ? BATCH_LIT
                                                            : BATCH_UNLIT;
}

static bool allocate(Builder *builder, const Batch *batch) {
  size_t total = 0, most = 0, count;
  for (const Element *e = batch->first; e != batch->last->next; e = e->next) {
    element_vertices(e, (Point[2]){0}, &count);
    total += count;
    most = MAX(most, count);
  }
  OrreryMesh *mesh = &builder->mesh;
  bool lit = builder->form >= BATCH_FACETED;
  float **arrays[] = {&mesh->data.positions, &mesh->residuals, lit ? &mesh->data.normals : NULL,
                      (lit ? batch->has_body : batch->before.foreground != NULL) ? &mesh->data.colors : NULL,
                      builder->form == BATCH_FACETED ? &mesh->centroids : NULL};
  for (size_t i = 0; i < COUNT_OF(arrays); i++) {
    if (!arrays[i]) continue;
    *arrays[i] = memory_allocate(total, sizeof(float[3]));
    if (!*arrays[i]) return false;
  }
  mesh->data.triangles = memory_allocate(total, sizeof(uint32_t[3]));
  builder->positions = memory_allocate(most, sizeof(double[3]));
  return mesh->data.triangles && builder->positions;
}

static void average(float *to, const float *values, size_t count) {
  for (int k = 0; to && k < 3; k++) {
    double sum = 0;
    for (size_t i = 0; i < count; i++) sum += values[3 * i + k];
    for (size_t i = 0; i < count; i++) to[3 * i + k] = (float)(sum / (double)count);
  }
}

static void add_attributes(Builder *builder, const Element *e, size_t count, const BatchColors *colors) {
  OrreryMesh *mesh = &builder->mesh;
  size_t first = 3 * mesh->data.vertexCount;
  float *color = mesh->data.colors ? mesh->data.colors + first : NULL;
  if (!mesh->data.normals) {
    for (size_t i = 0; color && i < count; i++)
      memcpy(&color[3 * i], &colors->foreground->obj.color, sizeof(Color));
    return;
  }
  const Polygon *polygon = &e->obj.polygon;
  float *normals = mesh->data.normals + first;
  Vector geometric = polygon->normal ? (Vector){{0}} : outline_normal(builder->positions, count);
  for (size_t i = 0; i < count; i++) {
    Vector normal = polygon->normal ? polygon->normal[i] : geometric;
    vector_normalize(&normal);
    for (int k = 0; k < 3; k++) normals[3 * i + k] = (float)normal.val[k];
    if (color)
      memcpy(&color[3 * i], polygon->color ? &polygon->color[i] : &colors->body->obj.color, sizeof(Color));
  }
  if (builder->form != BATCH_FACETED) return;
  average(mesh->centroids + first, mesh->data.positions + first, count);
  average(normals, normals, count);
  average(color, color, count);
}

static bool add_triangles(Builder *builder, const Element *e, uint32_t count) {
  OrreryMeshData *data = &builder->mesh.data;
  uint32_t *corners = &data->triangles[3 * data->triangleCount], added = 0;
  if (!builder->filled) {
    added = e->type == ObjPolygon || e->type == ObjPoint ? count : count - 1;
    for (uint32_t i = 0; i < added; i++)
      memcpy(&corners[3 * i], (uint32_t[]){i, (i + 1) % count, (i + 1) % count}, sizeof(uint32_t[3]));
  } else if (count >= 3) {
    added = count - 2;
    for (uint32_t i = 0; i < added; i++)
      memcpy(&corners[3 * i], (uint32_t[]){0, i + 1, i + 2}, sizeof(uint32_t[3]));
    if (outline_kind(builder->positions, count) == OUTLINE_CONCAVE &&
        !polygon_triangulate(&builder->triangulator, builder->positions, NULL, count, corners))
      return false;
  }
  for (uint32_t i = 0; i < 3 * added; i++) corners[i] += (uint32_t)data->vertexCount;
  data->triangleCount += added;
  return true;
}

static bool add_element(Builder *builder, const Element *e, const BatchColors *colors) {
  Point ends[2];
  size_t count;
  const Point *points = element_vertices(e, ends, &count);
  if (count == 0 || !points_to_positions(points, count, builder->positions)) return true;
  OrreryMesh *mesh = &builder->mesh;
  for (size_t i = 0, at = 3 * mesh->data.vertexCount; i < 3 * count; i++, at++) {
    mesh->data.positions[at] = (float)builder->positions[i];
    mesh->residuals[at] = (float)(builder->positions[i] - mesh->data.positions[at]);
  }
  add_attributes(builder, e, count, colors);
  if (!add_triangles(builder, e, (uint32_t)count)) return false;
  mesh->data.vertexCount += count;
  return true;
}

static OrreryMesh *build(const Batch *batch, BatchForm form) {
  Builder builder = {.form = form, .filled = form != BATCH_OUTLINED};
  BatchColors colors = batch->before;
  bool built = allocate(&builder, batch);
  for (const Element *e = batch->first; built && e != batch->last->next; e = e->next) {
    batch_colors_note(&colors, e);
    built = add_element(&builder, e, &colors);
  }
  free(builder.positions);
  triangulator_free(&builder.triangulator);
  OrreryMesh *mesh = built ? mesh_adopt(&builder.mesh.data) : NULL;
  if (!mesh) {
    mesh_data_free(&builder.mesh.data);
    free(builder.mesh.residuals);
    free(builder.mesh.centroids);
    return NULL;
  }
  mesh->residuals = builder.mesh.residuals;
  mesh->centroids = builder.mesh.centroids;
  mesh->traits = batch->traits;
  if (!builder.filled && mesh->traits.kind == MESH_TRIANGLES) mesh->traits.kind = MESH_LINES;
  mesh->traits.even_odd = mesh->traits.even_odd && builder.filled;
  return mesh;
}

OrreryMesh *batch_mesh(Batch *batch, ShadeMethod shading) {
  BatchForm form = form_of(batch, shading);
  OrreryMesh *mesh = batch->meshes[form];
  return mesh ? mesh : mesh_publish(&batch->meshes[form], build(batch, form));
}
