#include "mesh/sites.h"

#include "base/error.h"
#include "base/memory.h"

enum { PREFETCH_VERTICES = 16 };

static size_t position_slot(const float *position, int bits) {
  float without_minus_zero[3] = {position[0] + 0.0f, position[1] + 0.0f, position[2] + 0.0f};
  uint32_t words[3];
  memcpy(words, without_minus_zero, sizeof words);
  return hash_triple(words[0], words[1], words[2]) >> (64 - bits);
}

static bool sites_weld(MeshSites *sites, const OrreryMeshData *data) {
  int bits = 4;
  while (((size_t)1 << bits) < 2 * data->vertexCount) bits++;
  size_t mask = ((size_t)1 << bits) - 1;
  /* The table holds vertex + 1. It borrows the memory of the corners, since fresh pages are slow to touch. */
  sites->corners = memory_allocate(MAX(mask + 1, 3 * data->triangleCount), sizeof(uint32_t));
  uint32_t *table = sites->corners;
  if (!table) return false;
  memset(table, 0, (mask + 1) * sizeof *table);
  for (size_t vertex = 0; vertex < data->vertexCount; vertex++) {
    const float *position = data->positions + 3 * vertex;
    if (vertex + PREFETCH_VERTICES < data->vertexCount)
      __builtin_prefetch(&table[position_slot(position + 3 * PREFETCH_VERTICES, bits)]);
    size_t slot = position_slot(position, bits);
    for (; table[slot]; slot = (slot + 1) & mask) {
      const float *other = data->positions + 3 * (size_t)(table[slot] - 1);
      if (other[0] == position[0] && other[1] == position[1] && other[2] == position[2]) break;
    }
    if (!table[slot]) table[slot] = (uint32_t)vertex + 1;
    sites->of_vertex[vertex] = table[slot] - 1;
  }
  return true;
}

/* A counting sort. The counts go two entries up, so that filling leaves each start in its place. */
static void sites_sort_corners(MeshSites *sites, const OrreryMeshData *data) {
  size_t count = 3 * data->triangleCount;
  for (size_t i = 0; i < count; i++) sites->starts[sites->of_vertex[data->triangles[i]] + 2]++;
  for (size_t i = 2; i < data->vertexCount + 2; i++) sites->starts[i] += sites->starts[i - 1];
  for (size_t i = 0; i < count; i++)
    sites->corners[sites->starts[sites->of_vertex[data->triangles[i]] + 1]++] = (uint32_t)i;
}

bool mesh_sites_find(MeshSites *sites, const OrreryMeshData *data) {
  if (data->triangleCount > UINT32_MAX / 3 || data->vertexCount > INT32_MAX)
    return FAIL("the mesh is too large: the limit is %u triangles", UINT32_MAX / 3);
  *sites = (MeshSites){.of_vertex = memory_allocate(data->vertexCount, sizeof(uint32_t)),
                       .starts = memory_zeroed(data->vertexCount + 2, sizeof(uint32_t))};
  if (!sites->of_vertex || !sites->starts || !sites_weld(sites, data)) {
    mesh_sites_free(sites);
    return false;
  }
  sites_sort_corners(sites, data);
  return true;
}

void mesh_sites_free(MeshSites *sites) {
  free(sites->of_vertex);
  free(sites->starts);
  free(sites->corners);
  *sites = (MeshSites){0};
}
