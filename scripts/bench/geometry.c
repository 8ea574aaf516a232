#include "geometry.h"

#include "base/error.h"

static bool triangle_add(BenchGeometry *geometry, uint32_t a, uint32_t b, uint32_t c) {
  return ARRAY_PUSH(geometry->indices, a) && ARRAY_PUSH(geometry->indices, b) &&
         ARRAY_PUSH(geometry->indices, c);
}

static Vector trefoil_point(double angle) {
  double radius = 2 + cos(3 * angle);
  return (Vector){{radius * cos(2 * angle), radius * sin(2 * angle), sin(3 * angle), 0}};
}

static bool ring_add(BenchGeometry *geometry, double angle, int around) {
  Vector centre = trefoil_point(angle), tangent = trefoil_point(angle + 1e-4), side, up;
  for (int axis = 0; axis < 3; axis++) tangent.val[axis] -= centre.val[axis];
  vector_cross(&tangent, &centre, &side);
  vector_normalize(&side);
  vector_cross(&side, &tangent, &up);
  vector_normalize(&up);
  for (int step = 0; step < around; step++) {
    double turn = 2 * M_PI * step / around;
    BenchVertex vertex;
    for (int axis = 0; axis < 3; axis++) {
      double outward = cos(turn) * up.val[axis] + sin(turn) * side.val[axis];
      vertex.normal[axis] = (float)outward;
      vertex.position[axis] = (float)(centre.val[axis] + outward / 2);
    }
    if (!ARRAY_PUSH(geometry->vertices, vertex)) return false;
  }
  return true;
}

static bool knot_add(BenchGeometry *geometry, int along, int around) {
  for (int ring = 0; ring < along; ring++) {
    if (!ring_add(geometry, 2 * M_PI * ring / along, around)) return false;
    int here = ring * around, ahead = (ring + 1) % along * around;
    for (int step = 0; step < around; step++) {
      int next = (step + 1) % around;
      if (!triangle_add(geometry, here + step, ahead + next, ahead + step) ||
          !triangle_add(geometry, here + step, here + next, ahead + next))
        return false;
    }
  }
  return true;
}

static bool face_add(BenchGeometry *geometry, const double centre[3], const double size[3], int facing,
                     int sign) {
  static const int CORNERS[4][2] = {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}};
  uint32_t first = (uint32_t)geometry->vertices.count;
  for (int corner = 0; corner < 4; corner++) {
    const int sides[3] = {sign, sign * CORNERS[corner][0], CORNERS[corner][1]};
    BenchVertex vertex = {{0}, {0}};
    vertex.normal[facing] = (float)sign;
    for (int i = 0; i < 3; i++) {
      int axis = (facing + i) % 3;
      vertex.position[axis] = (float)(centre[axis] + sides[i] * size[axis] / 2);
    }
    if (!ARRAY_PUSH(geometry->vertices, vertex)) return false;
  }
  return triangle_add(geometry, first, first + 1, first + 2) &&
         triangle_add(geometry, first, first + 2, first + 3);
}

/* A centred grid of boxes, x varying fastest. */
static bool boxes_add(BenchGeometry *geometry, const int counts[3], double spacing, const double size[3]) {
  for (int box = 0; box < counts[0] * counts[1] * counts[2]; box++) {
    double centre[3];
    for (int axis = 0, rest = box; axis < 3; rest /= counts[axis++])
      centre[axis] = (rest % counts[axis] - (counts[axis] - 1) / 2.0) * spacing;
    for (int axis = 0; axis < 3; axis++)
      if (!face_add(geometry, centre, size, axis, 1) || !face_add(geometry, centre, size, axis, -1))
        return false;
  }
  return true;
}

/* Nine crates on a floor. The picture lies on each face as o.box lays it, once for each crate's width. */
static bool yard_add(BenchGeometry *geometry) {
  const double side = 3;
  if (!boxes_add(geometry, (int[]){3, 1, 3}, 2 * side, (double[]){side, side, side}) ||
      !face_add(geometry, (double[]){0, -side / 2, 0}, (double[]){17 * side, 0, 17 * side}, 1, 1))
    return false;
  for (size_t i = 0; i < geometry->vertices.count; i++) {
    const float *at = geometry->vertices.items[i].position, *normal = geometry->vertices.items[i].normal;
    double across = normal[1] != 0 ? at[0] : normal[2] * at[0] - normal[0] * at[2];
    double up = normal[1] != 0 ? -normal[1] * at[2] : at[1];
    if (!ARRAY_PUSH(geometry->uvs, (float)(across / side + 0.5)) ||
        !ARRAY_PUSH(geometry->uvs, (float)(up / side + 0.5)))
      return false;
  }
  return true;
}

bool geometry_build(BenchGeometry *geometry, const char *scene) {
  if (strcmp(scene, "textured") == 0) return yard_add(geometry);
  if (strcmp(scene, "knot70k") == 0) return knot_add(geometry, 1000, 35);
  if (strcmp(scene, "knot1m") == 0) return knot_add(geometry, 4000, 125);
  if (strcmp(scene, "cubes") == 0)
    return boxes_add(geometry, (int[]){30, 30, 30}, 0.2, (double[]){0.12, 0.12, 0.12});
  if (strcmp(scene, "fill") == 0) return boxes_add(geometry, (int[]){1, 1, 8}, 1, (double[]){14, 8, 0.2});
  return FAIL("there is no scene '%s'", scene);
}
