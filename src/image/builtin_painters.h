/* What each built-in texture shows at a place. Every painter has a period of 1 in u and v. */
#ifndef ORRERY_IMAGE_BUILTIN_PAINTERS_H
#define ORRERY_IMAGE_BUILTIN_PAINTERS_H

#include "orrery_textures.h"

typedef struct {
  double mix;    /* from 0, the first colour, to 1, the second */
  double shade;  /* multiplies the colour */
  double height; /* from 0 to 1 */
} BuiltinTexel;

/* u and v are from 0 to 1, and `pixel` is the size of one along each. */
BuiltinTexel builtin_paint(const OrreryBuiltin *builtin, double u, double v, const double pixel[2]);

#endif
