/* Which triangles meet where. A site is a position, named by the first vertex that has it, so that seams and
 * triangle soup join up. Corner c is entry c of the mesh's `triangles`. */
#ifndef ORRERY_MESH_SITES_H
#define ORRERY_MESH_SITES_H

#include "orrery.h"

typedef struct {
  uint32_t *of_vertex;
  uint32_t *starts; /* site s has corners[starts[s]] to corners[starts[s + 1] - 1], in rising order */
  uint32_t *corners;
} MeshSites;

bool mesh_sites_find(MeshSites *sites, const OrreryMeshData *data);
void mesh_sites_free(MeshSites *sites);

/* Mixes three words so that the high bits of the result can pick a slot of a hash table. */
static inline uint64_t hash_triple(uint32_t a, uint32_t b, uint32_t c) {
  uint64_t hash = ((uint64_t)a << 32 | b) * 0x9E3779B97F4A7C15u;
  return ((hash ^ hash >> 32) + c) * 0xD1342543DE82EF95u;
}

#endif
