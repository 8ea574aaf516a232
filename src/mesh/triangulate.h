/* Cuts one polygon, which need be neither convex nor quite flat, into triangles. */
#ifndef ORRERY_MESH_TRIANGULATE_H
#define ORRERY_MESH_TRIANGULATE_H

#include "base/memory.h"

#include <stdint.h>

/* Scratch memory to reuse between polygons. All zeros is ready for use. */
typedef struct {
  ARRAY(struct RingCorner) ring;
  ARRAY(uint32_t) tree;
} Triangulator;

/* Corner i is at positions + 3 * corners[i], or at positions + 3 * i if corners is NULL. Writes count - 2
 * triangles, wound as the polygon is, each as three corner numbers below count. A polygon that crosses itself
 * gets as many, but they overlap. Fewer than three corners give none. Fails only when memory runs out. */
bool polygon_triangulate(Triangulator *scratch, const double *positions, const uint32_t *corners,
                         size_t count, uint32_t *triangles);
void triangulator_free(Triangulator *scratch);

#endif
