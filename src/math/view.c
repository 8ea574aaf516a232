/* View transforms, from world space to pixels with y down. */
#include "base/error.h"

void view2D_set(View2D *view, const Point *vrp, float dx, const Vector *x, int sx, int sy) {
  *view = (View2D){.vrp = *vrp, .dx = dx, .x = *x, .screenx = sx, .screeny = sy};
}

static bool check_screen(const char *function, int width, int height) {
  return (width > 0 && height > 0) || FAIL("%s: a screen of %d x %d has no pixels", function, width, height);
}

/* Centres the picture, and hands the matrix over if the view's numbers made sense. */
static void view_finish(const char *function, Matrix *m, int width, int height, Matrix *vtm) {
  matrix_translate2D(m, width / 2.0, height / 2.0);
  for (int i = 0; i < 16; i++)
    if (!isfinite(m->m[i / 4][i % 4])) {
      error_set("%s: the view has an extent of 0 or a number that is not finite", function);
      return;
    }
  *vtm = *m;
}

void matrix_setView2D(Matrix *vtm, const View2D *view) {
  if (!check_screen(__func__, view->screenx, view->screeny)) return;
  double length = hypot(view->x.val[0], view->x.val[1]), scale = view->screenx / view->dx;
  Matrix m;
  matrix_identity(&m);
  matrix_translate2D(&m, -view->vrp.val[0], -view->vrp.val[1]);
  matrix_rotateZ(&m, view->x.val[0] / length, -view->x.val[1] / length);
  matrix_scale2D(&m, scale, -scale);
  view_finish(__func__, &m, view->screenx, view->screeny, vtm);
}

/* World space to view space: the origin at vrp, x to the viewer's left, y up and z ahead. */
static bool view_orient(const char *function, Matrix *m, const Point *vrp, Vector ahead, Vector up) {
  Vector left;
  vector_normalize(&ahead);
  vector_normalize(&up);
  vector_cross(&up, &ahead, &left);
  if (!(vector_length(&left) > 1e-14))
    return FAIL("%s: vpn and vup must be directions that are not parallel", function);
  vector_normalize(&left);
  vector_cross(&ahead, &left, &up);
  matrix_identity(m);
  matrix_translate(m, -vrp->val[0], -vrp->val[1], -vrp->val[2]);
  matrix_rotateXYZ(m, &left, &up, &ahead);
  return true;
}

void matrix_setView3D(Matrix *vtm, const View3D *view) {
  Matrix m;
  if (!check_screen(__func__, view->screenx, view->screeny) ||
      !view_orient(__func__, &m, &view->vrp, view->vpn, view->vup))
    return;
  double back = view->d + view->b, plane = view->d / back;
  matrix_translate(&m, 0, 0, view->d);
  matrix_scale(&m, 2 * plane / view->du, 2 * plane / view->dv, 1 / back);
  matrix_perspective(&m, plane);
  matrix_scale2D(&m, -view->screenx / (2 * plane), -view->screeny / (2 * plane));
  view_finish(__func__, &m, view->screenx, view->screeny, vtm);
}

void matrix_setViewOrthographic(Matrix *vtm, const ViewOrthographic *view) {
  Matrix m;
  if (!check_screen(__func__, view->screenx, view->screeny) ||
      !view_orient(__func__, &m, &view->vrp, view->vpn, view->vup))
    return;
  matrix_scale(&m, -view->screenx / view->du, -view->screeny / view->dv, 1 / view->b);
  view_finish(__func__, &m, view->screenx, view->screeny, vtm);
}
