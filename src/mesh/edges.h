/* A mesh's edges as a mesh of lines. Edges are matched by position, so a seam is one edge. */
#ifndef ORRERY_MESH_EDGES_H
#define ORRERY_MESH_EDGES_H

#include "mesh/mesh.h"

/* The borders, and the edges where faces bend by the angle or more, taken to the nearest degree. 0 gives
 * every edge but the diagonals of known polygons. Borrowed from the mesh; made on first use, from any thread.
 */
OrreryMesh *mesh_edges(OrreryMesh *mesh, double crease_degrees);

#endif
