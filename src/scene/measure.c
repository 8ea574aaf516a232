/* Each mesh is summed once, about its first vertex, and an instance scales those sums. Only the area of an
 * unevenly scaled instance needs its triangles again. Edges that a mesh leaves open may be closed by another:
 * their hashes in world space cancel in pairs. */
#include "base/error.h"
#include "base/pointer_map.h"
#include "mesh/sites.h"
#include "scene/instance.h"

#include <string.h>

typedef struct {
  double area, volume, area_vector[3];
  ARRAY(uint32_t) open; /* pairs of vertices */
} MeshSums;

static void corner_offsets(const OrreryMesh *mesh, size_t triangle, double corners[3][3]) {
  for (size_t k = 0; k < 3; k++) mesh_offset(mesh, mesh->data.triangles[3 * triangle + k], corners[k]);
}

static bool find_open_edges(MeshSums *sums, const OrreryMeshData *data) {
  MeshSites sites;
  if (!mesh_sites_find(&sites, data)) return false;
  bool *odd = memory_zeroed(data->vertexCount, sizeof *odd), done = odd != NULL;
  for (uint32_t site = 0; done && site < data->vertexCount; site++)
    for (int pass = 0; pass < 2; pass++)
      for (size_t i = 2 * (size_t)sites.starts[site]; i < 2 * (size_t)sites.starts[site + 1]; i++) {
        uint32_t corner = sites.corners[i / 2];
        uint32_t other = sites.of_vertex[data->triangles[corner - corner % 3 + (corner + 1 + i % 2) % 3]];
        if (other <= site) continue;
        if (pass == 1 && odd[other])
          done = done && ARRAY_PUSH(sums->open, site) && ARRAY_PUSH(sums->open, other);
        odd[other] = pass == 0 && !odd[other];
      }
  free(odd);
  mesh_sites_free(&sites);
  return done;
}

static bool sum_mesh(MeshSums *sums, const OrreryMesh *mesh) {
  double apex[3], corners[3][3], cross[3];
  mesh_offset(mesh, 0, apex);
  for (size_t i = 0; i < mesh->data.triangleCount; i++) {
    corner_offsets(mesh, i, corners);
    triangle_cross(corners[0], corners[1], corners[2], cross);
    sums->area += sqrt(dot3(cross, cross)) / 2;
    for (int k = 0; k < 3; k++) {
      sums->volume += (corners[0][k] - apex[k]) * cross[k] / 6;
      sums->area_vector[k] += cross[k] / 2;
    }
  }
  return find_open_edges(sums, &mesh->data);
}

static double instance_area(const OrreryMesh *mesh, const Stretch *stretch, const MeshSums *sums) {
  const double *squares = stretch->squares;
  if (!stretch->sheared &&
      fabs(squares[0] - squares[1]) + fabs(squares[0] - squares[2]) <= 1e-12 * squares[0])
    return sums->area * squares[0];
  double area = 0, corners[3][3], cross[3], moved[3];
  for (size_t i = 0; i < mesh->data.triangleCount; i++) {
    corner_offsets(mesh, i, corners);
    triangle_cross(corners[0], corners[1], corners[2], cross);
    for (int k = 0; k < 3; k++) moved[k] = dot3(stretch->normals[k], cross);
    area += sqrt(dot3(moved, moved)) / 2;
  }
  return area;
}

static uint64_t mix(uint64_t word) { return hash_triple(word >> 32, (uint32_t)word, word >> 43); }

static uint64_t position_hash(const Instance *instance, uint32_t vertex) {
  double position[3];
  instance_position(instance, vertex, position);
  uint64_t hash = 1, bits;
  for (int k = 0; k < 3; k++) {
    position[k] += 0.0; /* -0 becomes 0 */
    memcpy(&bits, &position[k], sizeof bits);
    hash = mix(mix(hash + 1) ^ bits ^ bits >> 32);
  }
  return hash;
}

static void add_instance(OrreryMeasures *total, const Instance *instance, const MeshSums *sums,
                         uint64_t *open) {
  Stretch stretch = instance_stretch(instance);
  total->triangles += instance->mesh->data.triangleCount;
  total->area += instance_area(instance->mesh, &stretch, sums);
  total->volume += fabs(stretch.determinant) * sums->volume;
  if (sums->open.count == 0) return;
  /* Moving the apex by d adds d . (area vector) / 3, which is 0 for a closed mesh. */
  double apex[3];
  instance_position(instance, 0, apex);
  for (int k = 0; k < 3; k++)
    total->volume += (apex[k] - (total->min.val[k] + total->max.val[k]) / 2) *
                     dot3(stretch.normals[k], sums->area_vector) / 3;
  for (size_t i = 0; i < sums->open.count; i += 2) {
    uint64_t a = position_hash(instance, sums->open.items[i]),
             b = position_hash(instance, sums->open.items[i + 1]);
    if (a != b) *open ^= mix(mix(MIN(a, b)) ^ MAX(a, b));
  }
}

static const MeshSums *sums_of(PointerMap *known, const OrreryMesh *mesh) {
  MeshSums *sums = pointer_map_get(known, mesh);
  if (sums) return sums;
  sums = memory_zeroed(1, sizeof *sums);
  if (sums && pointer_map_put(known, mesh, sums)) return sum_mesh(sums, mesh) ? sums : NULL;
  free(sums);
  return NULL;
}

bool module_measure(Module *md, OrreryMeasures *measures) {
  if (!md || !measures) return FAIL("module_measure: an argument is NULL");
  *measures = (OrreryMeasures){0};
  DrawList list = {.without_edges = true};
  PointerMap known = {0};
  uint64_t open = 0;
  bool done = module_bounds(md, &measures->min, &measures->max) && draw_list_build(&list, md, NULL, NULL);
  for (size_t i = 0; done && i < list.instances.count; i++) {
    const Instance *instance = &list.instances.items[i];
    const OrreryMesh *mesh = instance->mesh;
    if (mesh->data.triangleCount == 0) continue;
    measures->parts++;
    measures->vertices += mesh->data.vertexCount;
    if (mesh->traits.kind == MESH_LINES) measures->lines += mesh->data.triangleCount;
    if (mesh->traits.kind == MESH_POINTS) measures->points += mesh->data.triangleCount;
    if (mesh->traits.kind != MESH_TRIANGLES) continue;
    const MeshSums *sums = sums_of(&known, mesh);
    done = sums != NULL;
    if (done) add_instance(measures, instance, sums, &open);
  }
  measures->watertight = measures->triangles > 0 && open == 0;
  for (size_t i = 0; i < known.capacity; i++) {
    MeshSums *sums = known.slots[i].key ? known.slots[i].value : NULL;
    if (sums) free(sums->open.items);
    free(sums);
  }
  free(known.slots);
  draw_list_free(&list);
  return done;
}
