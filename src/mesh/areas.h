/* Normals for polygons that come with hints instead: a point inside, and areas to smooth within. */
#ifndef ORRERY_MESH_AREAS_H
#define ORRERY_MESH_AREAS_H

#include "mesh/builder.h"

/* Reverses the corners of a face if its front is towards the point. */
void face_turn_away(const double *positions, uint32_t *corners, size_t count, const double inside[3]);

/* x y z for each corner, for free(): the mean of the unit normals of the faces that have its position and its
 * face's area. `areas` has a number for each face, and the polygons have face_sizes. */
float *polygons_area_normals(const MeshPolygons *polygons, const uint32_t *areas);

/* Unit, by the winding. */
Vector face_normal_of(const double *positions, const uint32_t *corners, size_t count);

#endif
