#include "render/segment.h"

int segment_pieces(const Segment *segment, double radius, WideTriangle pieces[2]) {
  const Snapped *ends = segment->ends;
  double dx = ends[1].x - ends[0].x, dy = ends[1].y - ends[0].y, length = sqrt(dx * dx + dy * dy);
  int32_t along_x = (int32_t)lrint(length > 0 ? radius * dx / length : radius);
  int32_t along_y = (int32_t)lrint(length > 0 ? radius * dy / length : 0);
  const Snapped corners[4] = {
      {ends[0].x - along_x + along_y, ends[0].y - along_y - along_x, ends[0].depth},
      {ends[1].x + along_x + along_y, ends[1].y + along_y - along_x, ends[1].depth},
      {ends[1].x + along_x - along_y, ends[1].y + along_y + along_x, ends[1].depth},
      {ends[0].x - along_x - along_y, ends[0].y - along_y + along_x, ends[0].depth},
  };
  int count = wide_setup(&pieces[0], corners[0], corners[1], corners[2]);
  return count + wide_setup(&pieces[count], corners[0], corners[2], corners[3]);
}

void segment_weight_planes(const Pass *pass, const Segment *segment, int left, int top,
                           double weights[3][3]) {
  const Snapped *ends = segment->ends;
  double dx = ends[1].x - ends[0].x, dy = ends[1].y - ends[0].y, squared = fmax(dx * dx + dy * dy, 1);
  /* From 0 at the first end to 1 at the second. */
  const double along[3] = {dx * SUBPIXELS / squared, dy * SUBPIXELS / squared,
                           (dx * (left * SUBPIXELS - ends[0].x) + dy * (top * SUBPIXELS - ends[0].y)) /
                               squared};
  for (int k = 0; k < 2; k++) {
    double at_end[2];
    for (int end = 0; end < 2; end++)
      at_end[end] = (k ? segment->shares[end] : 1 - segment->shares[end]) *
                    (pass->projection.perspective ? ends[end].depth : 1);
    for (int c = 0; c < 3; c++) weights[k][c] = (at_end[1] - at_end[0]) * along[c];
    weights[k][2] += at_end[0];
  }
  memset(weights[2], 0, sizeof weights[2]);
}
