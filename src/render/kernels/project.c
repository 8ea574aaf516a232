/* A cluster's vertices, from mesh space to snapped subpixels. */
#include "render/kernels/common.h"

INLINE vfloat apply_row(const float row[4], vec3 p) { return dot3(splat3(row), p) + row[3]; }

void KERNEL(project)(const Pass *pass, Projected *projected) {
  const Cluster cluster = *projected->cluster;
  const Placement placement = *projected->placement;
  const float centre_x = (float)pass->width * SUBPIXELS / 2, centre_y = (float)pass->height * SUBPIXELS / 2;
  for (int first = 0; first < cluster.vertex_count; first += LANES) {
    vec3 position = load_channels(&cluster, 0, first);
    vfloat x = apply_row(placement.rows[0], position), y = apply_row(placement.rows[1], position);
    vfloat d = apply_row(placement.rows[2], position), depth = -d;
    if (pass->projection.perspective) {
      depth = 1 / d;
      x *= depth;
      y *= depth;
    }
    const vfloat band = splat(GUARD_BAND * SUBPIXELS);
    vmask safe = at_most(splat(pass->near), d) & at_most(absolute(x - centre_x), band) &
                 at_most(absolute(y - centre_y), band);
    *(vint *)&projected->x[first] = pick_int(safe, round_to_int(x), splat_int(NEEDS_CLIPPING));
    *(vint *)&projected->y[first] = round_to_int(y);
    *(vfloat *)&projected->depth[first] = depth;
  }
}

void KERNEL(measure)(const Pass *pass, Projected *projected, Rect *box, float *nearest) {
  KERNEL(project)(pass, projected);
  vint left = splat_int(INT32_MAX), top = left, right = splat_int(INT32_MIN), bottom = right;
  vfloat depth = splat(-INFINITY);
  for (int first = 0; first < projected->cluster->vertex_count; first += LANES) {
    vint x = *(vint *)&projected->x[first], y = *(vint *)&projected->y[first];
    left = smaller_int(left, x);
    top = smaller_int(top, y);
    right = greater_int(right, x);
    bottom = greater_int(bottom, y);
    depth = greater(depth, *(vfloat *)&projected->depth[first]);
  }
  *box = (Rect){FOLD(smaller_int, left), FOLD(smaller_int, top), FOLD(greater_int, right),
                FOLD(greater_int, bottom)};
  *nearest = FOLD(greater, depth);
}
