/* The inside of OrreryMesh. */
#ifndef ORRERY_MESH_MESH_H
#define ORRERY_MESH_MESH_H

#include "orrery.h"

#include <stdatomic.h>

struct OrreryMesh {
  OrreryMeshData data;
  atomic_int references;
  struct ClusterSet *_Atomic clusters; /* the renderer's form, built on first use */
};

/* Like orrery_meshCreate(), but takes the arrays over, also when it fails, and zeroes *data. */
OrreryMesh *mesh_adopt(OrreryMeshData *data);
OrreryMesh *mesh_retain(OrreryMesh *mesh);
/* Roughly what the mesh occupies once it has been drawn. */
size_t mesh_bytes(const OrreryMesh *mesh);

/* Frees the arrays and zeroes *data. */
void mesh_data_free(OrreryMeshData *data);

#endif
