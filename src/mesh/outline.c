#include "mesh/outline.h"

#include "base/memory.h"

/* The search for crossings takes quadratic time. */
enum { MOST_CORNERS_CHECKED = 256 };

typedef struct {
  const double *positions;
  size_t count;
  int u, v; /* the two axes that it is seen along */
} Flat;

static Vector from_first(const double *positions, size_t i) {
  const double *p = &positions[3 * i];
  return (Vector){{p[0] - positions[0], p[1] - positions[1], p[2] - positions[2], 0}};
}

Vector outline_normal(const double *positions, size_t count) {
  Vector sum = {{0}}, largest = {{0}};
  for (size_t i = 1; i + 1 < count; i++) {
    Vector a = from_first(positions, i), b = from_first(positions, i + 1), area;
    vector_cross(&a, &b, &area);
    for (int k = 0; k < 3; k++) sum.val[k] += area.val[k];
    if (vector_dot(&area, &area) > vector_dot(&largest, &largest)) largest = area;
  }
  /* The two halves of a bow tie cancel. */
  if (vector_dot(&sum, &sum) <= 1e-12 * vector_dot(&largest, &largest)) sum = largest;
  vector_normalize(&sum);
  return sum;
}

static double step(const Flat *flat, size_t from, size_t to, int axis) {
  return flat->positions[3 * (to % flat->count) + axis] - flat->positions[3 * (from % flat->count) + axis];
}

static int turn(const Flat *flat, size_t a, size_t b, size_t c) {
  double area = step(flat, a, b, flat->u) * step(flat, a, c, flat->v) -
                step(flat, a, b, flat->v) * step(flat, a, c, flat->u);
  return (area > 0) - (area < 0);
}

/* It turns one way only, and goes round once: a star turns one way too. */
static bool flat_is_convex(const Flat *flat) {
  bool left = false, right = false;
  int reversals = 0;
  double heading = 0;
  for (size_t i = 0; i < flat->count; i++) {
    double across = step(flat, i, i + 1, flat->u);
    if (across == 0 && step(flat, i, i + 1, flat->v) == 0) return false;
    int side = turn(flat, i, i + 1, i + 2);
    left = left || side > 0;
    right = right || side < 0;
    reversals += across * heading < 0;
    if (across != 0) heading = across;
  }
  return left != right && reversals <= 2;
}

static bool flat_touches_itself(const Flat *flat) {
  for (size_t i = 0; i < flat->count; i++)
    for (size_t j = i + 2; j < flat->count - (i == 0); j++)
      if (turn(flat, i, i + 1, j) * turn(flat, i, i + 1, j + 1) <= 0 &&
          turn(flat, j, j + 1, i) * turn(flat, j, j + 1, i + 1) <= 0)
        return true;
  return false;
}

OutlineKind outline_kind(const double *positions, size_t count) {
  if (count <= 3) return OUTLINE_CONVEX;
  Vector normal = outline_normal(positions, count);
  int axis = 0;
  for (int k = 1; k < 3; k++)
    if (fabs(normal.val[k]) > fabs(normal.val[axis])) axis = k;
  Flat flat = {positions, count, (axis + 1) % 3, (axis + 2) % 3};
  if (flat_is_convex(&flat)) return OUTLINE_CONVEX;
  return count > MOST_CORNERS_CHECKED || flat_touches_itself(&flat) ? OUTLINE_TANGLED : OUTLINE_CONCAVE;
}
