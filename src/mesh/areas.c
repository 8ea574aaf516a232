#include "mesh/areas.h"

#include "base/memory.h"

typedef struct {
  double key[4]; /* the position and the area */
  Vector normal;
  size_t corner;
} Use;

static Vector offset_of(const double *positions, uint32_t vertex, const double *from) {
  const double *p = &positions[3 * (size_t)vertex];
  return (Vector){{p[0] - from[0], p[1] - from[1], p[2] - from[2], 0}};
}

Vector face_normal_of(const double *positions, const uint32_t *corners, size_t count) {
  const double *first = &positions[3 * (size_t)corners[0]];
  Vector sum = {{0}};
  for (size_t i = 1; i + 1 < count; i++) {
    Vector a = offset_of(positions, corners[i], first), b = offset_of(positions, corners[i + 1], first);
    vector_cross(&a, &b, &a);
    for (int k = 0; k < 3; k++) sum.val[k] += a.val[k];
  }
  vector_normalize(&sum);
  return sum;
}

void face_turn_away(const double *positions, uint32_t *corners, size_t count, const double inside[3]) {
  Vector normal = face_normal_of(positions, corners, count);
  double outwards = 0;
  for (size_t i = 0; i < count; i++) {
    Vector offset = offset_of(positions, corners[i], inside);
    outwards += vector_dot(&offset, &normal);
  }
  for (size_t i = 0; outwards < 0 && i < count / 2; i++) {
    uint32_t corner = corners[i];
    corners[i] = corners[count - 1 - i];
    corners[count - 1 - i] = corner;
  }
}

static int key_compare(const Use *a, const Use *b) {
  for (int k = 0; k < 4; k++)
    if (a->key[k] != b->key[k]) return a->key[k] < b->key[k] ? -1 : 1;
  return 0;
}

static int use_compare(const void *first, const void *second) {
  const Use *a = first, *b = second;
  int order = key_compare(a, b);
  return order ? order : (a->corner > b->corner) - (a->corner < b->corner);
}

float *polygons_area_normals(const MeshPolygons *polygons, const uint32_t *areas) {
  size_t count = 0;
  for (size_t face = 0; face < polygons->face_count; face++) count += polygons->face_sizes[face];
  Use *uses = memory_allocate(count, sizeof *uses);
  float *normals = uses ? memory_allocate(count, sizeof(float[3])) : NULL;
  for (size_t face = 0, corner = 0; normals && face < polygons->face_count; face++) {
    Vector normal =
        face_normal_of(polygons->positions, &polygons->corners[corner], polygons->face_sizes[face]);
    for (size_t end = corner + polygons->face_sizes[face]; corner < end; corner++) {
      const double *p = &polygons->positions[3 * (size_t)polygons->corners[corner]];
      uses[corner] = (Use){{p[0], p[1], p[2], areas[face]}, normal, corner};
    }
  }
  if (normals) qsort(uses, count, sizeof *uses, use_compare);
  for (size_t first = 0, end = 0; normals && first < count; first = end) {
    Vector sum = {{0}};
    for (; end < count && key_compare(&uses[first], &uses[end]) == 0; end++)
      for (int k = 0; k < 3; k++) sum.val[k] += uses[end].normal.val[k];
    vector_normalize(&sum);
    for (size_t i = first; i < end; i++)
      for (int k = 0; k < 3; k++) normals[3 * uses[i].corner + k] = (float)sum.val[k];
  }
  free(uses);
  return normals;
}
