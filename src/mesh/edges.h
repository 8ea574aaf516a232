/* A mesh's edges as a mesh of lines. Edges are matched by position, so a seam is one edge. */
#ifndef ORRERY_MESH_EDGES_H
#define ORRERY_MESH_EDGES_H

#include "mesh/mesh.h"

/* Every edge, once. Borrowed from the mesh; made on first use, from any thread. */
OrreryMesh *mesh_wireframe(OrreryMesh *mesh);

#endif
