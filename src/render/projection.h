/* World space to the screen.
 *
 * Three rows take a world point to (X, Y, d), where d grows away from the viewer. Its pixel position is
 * (X, Y) / d in perspective and (X, Y) otherwise. Its depth is 1 / d in perspective and -d otherwise: in both
 * cases linear across the screen, and greater when nearer. */
#ifndef ORRERY_RENDER_PROJECTION_H
#define ORRERY_RENDER_PROJECTION_H

#include "orrery.h"

typedef struct {
  double rows[3][4];
  bool perspective;
  double z_shift;   /* the z of an Image's depth plane is d + z_shift */
  double near, far; /* in d; far may be infinite */
  /* The way back: a world point is origin + inverse (X, Y, d). Shading works relative to origin. */
  double origin[3];
  double inverse[3][3];
} Projection;

bool projection_from_camera(Projection *projection, const OrreryCamera *camera, int width, int height);

/* From a view matrix of the classic API, whose z runs from 0 at the eye to 1 at the back plane. */
void projection_from_matrix(Projection *projection, const Matrix *view);

static inline double projection_depth(const Projection *projection, double d) {
  return projection->perspective ? 1 / d : -d;
}

#endif
