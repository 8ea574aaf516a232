/* What kind of polygon a ring of points makes. */
#ifndef ORRERY_MESH_OUTLINE_H
#define ORRERY_MESH_OUTLINE_H

#include "graphics.h"

typedef enum {
  OUTLINE_CONVEX,
  OUTLINE_CONCAVE,
  OUTLINE_TANGLED /* it crosses or touches itself, or is too long to be worth checking */
} OutlineKind;

/* positions holds x y z for each corner. The normal is unit, and faces the side where the ring runs
 * anticlockwise. */
Vector outline_normal(const double *positions, size_t count);
OutlineKind outline_kind(const double *positions, size_t count);

#endif
