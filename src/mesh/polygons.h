/* Getting back the polygons that a mesh's triangles were cut from. */
#ifndef ORRERY_MESH_POLYGONS_H
#define ORRERY_MESH_POLYGONS_H

#include "mesh/mesh.h"

/* Fills in `continues`, as OrreryMesh describes it. If the mesh has no record, two triangles in a row are
 * taken for a quadrilateral when they bend little and share the longest edge of both. */
void mesh_find_polygons(const OrreryMesh *mesh, bool *continues);

/* Makes that guess the record of a new mesh. Returns the mesh, or releases it and fails; NULL for NULL. */
OrreryMesh *mesh_with_quadrilaterals(OrreryMesh *mesh);

/* A tally for each knot, which starts as zeros and is left so. */
typedef struct {
  uint32_t neighbours, uses, vertex;
} KnotTally;

/* Writes the count + 2 vertices around `count` triangles, in order. False if they are not one simple polygon.
 */
bool polygon_outline(const uint32_t *triangles, size_t count, const uint32_t *knots, KnotTally *tallies,
                     uint32_t *outline);

#endif
