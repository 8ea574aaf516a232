/* Readies a polygon for either fill. */
#include "draw/fill.h"

#include "base/memory.h"

void fill_ring_free(FillRing *ring) {
  if (ring->corners != ring->small) free(ring->corners);
  ring->corners = ring->small;
  ring->count = 0;
}

/* Measured from the inner corner, so that two polygons cut a shared edge alike. */
static FillCorner corner_at(const FillCorner *inner, const FillCorner *outer, int axis, double limit) {
  FillCorner cut = {0};
  for (int i = 0; i < FILL_VALUES; i++)
    cut.values[i] =
        value_between(inner->values[axis], inner->values[i], outer->values[axis], outer->values[i], limit);
  cut.values[axis] = limit;
  return cut;
}

static void fill_ring_clip(FillRing *ring, int axis, double sign) {
  FillCorner *kept = memory_allocate(2 * ring->count, sizeof *kept);
  size_t count = 0;
  for (size_t i = 0; kept && i < ring->count; i++) {
    const FillCorner *from = &ring->corners[i], *to = &ring->corners[(i + 1) % ring->count];
    bool from_inside = sign * from->values[axis] <= DRAW_LIMIT,
         to_inside = sign * to->values[axis] <= DRAW_LIMIT;
    if (from_inside) kept[count++] = *from;
    if (from_inside != to_inside)
      kept[count++] = corner_at(from_inside ? from : to, from_inside ? to : from, axis, sign * DRAW_LIMIT);
  }
  fill_ring_free(ring);
  ring->corners = kept;
  ring->count = count;
}

void fill_ring_prepare(FillRing *ring, const Fill *fill) {
  ring->corners = ring->small;
  ring->count = 0;
  ring->use_depth = false;
  bool far_off = false;
  for (int i = 0; i < fill->count; i++) {
    const Point *p = &fill->points[i];
    if (!point_is_finite(p)) return;
    ring->use_depth = ring->use_depth || (fill->z_buffer && p->val[2] != 0);
    far_off = far_off || fabs(p->val[0]) > DRAW_LIMIT || fabs(p->val[1]) > DRAW_LIMIT;
  }
  if (fill->count > FILL_SMALL) ring->corners = memory_allocate((size_t)fill->count, sizeof(FillCorner));
  if (fill->count < 3 || !ring->corners) return;

  for (int i = 0; i < fill->count; i++) {
    const Point *p = &fill->points[i];
    double weight = point_weight(p);
    FillCorner *corner = &ring->corners[ring->count++];
    *corner = (FillCorner){.values = {p->val[0], p->val[1], weight, p->val[2] * weight}};
    for (int k = 0; k < fill->attribute_count; k++)
      corner->values[FILL_ATTRIBUTES + k] =
          fill->attributes[(size_t)i * (size_t)fill->attribute_count + (size_t)k] * weight;
  }
  for (int side = 0; far_off && side < 4; side++) fill_ring_clip(ring, side / 2, side % 2 ? 1 : -1);
  for (size_t i = 0; i < ring->count; i++) {
    ring->corners[i].x = to_subpixels(ring->corners[i].values[FILL_X]);
    ring->corners[i].y = to_subpixels(ring->corners[i].values[FILL_Y]);
  }
}
