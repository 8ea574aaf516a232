/* 4 x 4 matrices that act on column vectors. */
#include "base/error.h"
#include "orrery.h"

void matrix_print(const Matrix *m, FILE *fp) {
  for (int r = 0; r < 4; r++)
    fprintf(fp, "[ %10.4f %10.4f %10.4f %10.4f ]\n", m->m[r][0], m->m[r][1], m->m[r][2], m->m[r][3]);
  fputc('\n', fp);
}

void matrix_clear(Matrix *m) { *m = (Matrix){{{0}}}; }

void matrix_identity(Matrix *m) { *m = (Matrix){{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}}; }

static bool check_index(const char *function, int r, int c) {
  if (r >= 0 && r < 4 && c >= 0 && c < 4) return true;
  return FAIL("%s: row %d, column %d is outside 0 to 3", function, r, c);
}

double matrix_get(const Matrix *m, int r, int c) { return check_index(__func__, r, c) ? m->m[r][c] : 0; }

void matrix_set(Matrix *m, int r, int c, double v) {
  if (check_index(__func__, r, c)) m->m[r][c] = v;
}

void matrix_copy(Matrix *dest, const Matrix *src) { *dest = *src; }

void matrix_transpose(Matrix *m) {
  Matrix before = *m;
  for (int r = 0; r < 4; r++)
    for (int c = 0; c < 4; c++) m->m[r][c] = before.m[c][r];
}

void matrix_multiply(const Matrix *left, const Matrix *right, Matrix *m) {
  Matrix product;
  for (int r = 0; r < 4; r++)
    for (int c = 0; c < 4; c++)
      product.m[r][c] = left->m[r][0] * right->m[0][c] + left->m[r][1] * right->m[1][c] +
                        left->m[r][2] * right->m[2][c] + left->m[r][3] * right->m[3][c];
  *m = product;
}

void matrix_xformPoint(const Matrix *m, const Point *p, Point *q) {
  Point from = *p;
  for (int r = 0; r < 4; r++)
    q->val[r] = m->m[r][0] * from.val[0] + m->m[r][1] * from.val[1] + m->m[r][2] * from.val[2] +
                m->m[r][3] * from.val[3];
}

/* A direction is never translated, even if it was filled in as a point. */
void matrix_xformVector(const Matrix *m, const Vector *p, Vector *q) {
  Vector direction = {{p->val[0], p->val[1], p->val[2], 0}};
  matrix_xformPoint(m, &direction, q);
}

static void premultiply(Matrix *m, Matrix left) { matrix_multiply(&left, m, m); }

void matrix_translate(Matrix *m, double tx, double ty, double tz) {
  premultiply(m, (Matrix){{{1, 0, 0, tx}, {0, 1, 0, ty}, {0, 0, 1, tz}, {0, 0, 0, 1}}});
}

void matrix_translate2D(Matrix *m, double tx, double ty) { matrix_translate(m, tx, ty, 0); }

void matrix_scale(Matrix *m, double sx, double sy, double sz) {
  premultiply(m, (Matrix){{{sx, 0, 0, 0}, {0, sy, 0, 0}, {0, 0, sz, 0}, {0, 0, 0, 1}}});
}

void matrix_scale2D(Matrix *m, double sx, double sy) { matrix_scale(m, sx, sy, 1); }

void matrix_rotateX(Matrix *m, double cth, double sth) {
  premultiply(m, (Matrix){{{1, 0, 0, 0}, {0, cth, -sth, 0}, {0, sth, cth, 0}, {0, 0, 0, 1}}});
}

void matrix_rotateY(Matrix *m, double cth, double sth) {
  premultiply(m, (Matrix){{{cth, 0, sth, 0}, {0, 1, 0, 0}, {-sth, 0, cth, 0}, {0, 0, 0, 1}}});
}

void matrix_rotateZ(Matrix *m, double cth, double sth) {
  premultiply(m, (Matrix){{{cth, -sth, 0, 0}, {sth, cth, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}});
}

void matrix_rotateXYZ(Matrix *m, const Vector *u, const Vector *v, const Vector *w) {
  Matrix rotation;
  matrix_identity(&rotation);
  for (int c = 0; c < 3; c++) {
    rotation.m[0][c] = u->val[c];
    rotation.m[1][c] = v->val[c];
    rotation.m[2][c] = w->val[c];
  }
  premultiply(m, rotation);
}

/* Whole quarter turns are taken out first and applied by swapping, so they bring no rounding. */
static void rotate_degrees(Matrix *m, double degrees, void (*rotate)(Matrix *, double, double)) {
  if (degrees == 0) return;
  int quarters = 0;
  double radians = remquo(degrees, 90, &quarters) * (M_PI / 180);
  double c = cos(radians), s = sin(radians);
  switch ((unsigned)quarters % 4) {
  case 0: rotate(m, c, s); break;
  case 1: rotate(m, -s, c); break;
  case 2: rotate(m, -c, -s); break;
  default: rotate(m, s, -c); break;
  }
}

void matrix_rotateDegrees(Matrix *m, double x, double y, double z) {
  rotate_degrees(m, x, matrix_rotateX);
  rotate_degrees(m, y, matrix_rotateY);
  rotate_degrees(m, z, matrix_rotateZ);
}

void matrix_shear2D(Matrix *m, double shx, double shy) {
  premultiply(m, (Matrix){{{1, shx, 0, 0}, {shy, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}});
}

void matrix_shearZ(Matrix *m, double shx, double shy) {
  premultiply(m, (Matrix){{{1, 0, shx, 0}, {0, 1, shy, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}});
}

void matrix_perspective(Matrix *m, double d) {
  if (!isfinite(1 / d)) {
    error_set("matrix_perspective: cannot project at a distance of %g", d);
    return;
  }
  premultiply(m, (Matrix){{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 1 / d, 0}}});
}

bool matrix_isAffine(const Matrix *m) {
  return m->m[3][0] == 0 && m->m[3][1] == 0 && m->m[3][2] == 0 && m->m[3][3] == 1;
}
