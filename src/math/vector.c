/* Points and vectors. */
#include "graphics.h"

void point_set(Point *p, double x, double y, double z, double h) { *p = (Point){{x, y, z, h}}; }

void point_set2D(Point *p, double x, double y) { point_set(p, x, y, 0, 1); }

void point_set3D(Point *p, double x, double y, double z) { point_set(p, x, y, z, 1); }

/* z and h stay, for perspective-correct interpolation. A point at infinity has nothing to divide by. */
void point_normalize(Point *p) {
  if (p->val[3] == 0) return;
  p->val[0] /= p->val[3];
  p->val[1] /= p->val[3];
}

void point_copy(Point *to, const Point *from) { *to = *from; }

void point_print(const Point *p, FILE *fp) {
  fprintf(fp, "(%.3f, %.3f, %.3f, %.3f)\n", p->val[0], p->val[1], p->val[2], p->val[3]);
}

void vector_set(Vector *v, double x, double y, double z) { point_set(v, x, y, z, 0); }

void vector_print(const Vector *v, FILE *fp) { point_print(v, fp); }

void vector_copy(Vector *dest, const Vector *src) { *dest = *src; }

double vector_length(const Vector *v) {
  double squared = vector_dot(v, v);
  if (isnormal(squared)) return sqrt(squared);
  return hypot(hypot(v->val[0], v->val[1]), v->val[2]); /* slower, but neither overflows nor underflows */
}

/* The zero vector has no direction, and stays as it is. */
void vector_normalize(Vector *v) {
  double length = vector_length(v);
  if (length == 0) return;
  for (int i = 0; i < 3; i++) v->val[i] /= length;
}

double vector_dot(const Vector *a, const Vector *b) {
  return a->val[0] * b->val[0] + a->val[1] * b->val[1] + a->val[2] * b->val[2];
}

void vector_cross(const Vector *a, const Vector *b, Vector *c) {
  const double *p = a->val, *q = b->val;
  vector_set(c, p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], p[0] * q[1] - p[1] * q[0]);
}
