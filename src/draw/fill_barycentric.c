/* The barycentric fill: every pixel in a triangle's box is tested by the signs of its coordinates. A polygon
 * is the fan of triangles from its first corner, and holds the pixels that an odd number of them cover. */
#include "base/memory.h"
#include "draw/fill.h"

typedef struct {
  Image *image;
  Color color;
  bool use_depth;
  Rect box;
  bool *odd; /* for each pixel of the box; NULL for a single triangle */
} Canvas;

static Rect box_of(const FillCorner *corners, size_t count, const Image *image) {
  Rect box = {image->cols, image->rows, -1, -1};
  for (size_t i = 0; i < count; i++) {
    int x = pixel_from(corners[i].x), y = pixel_from(corners[i].y);
    box = (Rect){MIN(box.left, x), MIN(box.top, y), MAX(box.right, x - 1), MAX(box.bottom, y - 1)};
  }
  return (Rect){MAX(box.left, 0), MAX(box.top, 0), MIN(box.right, image->cols - 1),
                MIN(box.bottom, image->rows - 1)};
}

/* Twice the signed area of the edge and the point. */
static int64_t area_with(const FillCorner *from, const FillCorner *to, int64_t x, int64_t y) {
  return (int64_t)(to->x - from->x) * (y - from->y) - (int64_t)(to->y - from->y) * (x - from->x);
}

static void visit_pixel(const Canvas *canvas, const FillCorner *corners, const int64_t *shares, int x, int y,
                        bool counting) {
  if (canvas->odd) {
    const Rect *box = &canvas->box;
    bool *odd =
        &canvas->odd[(size_t)(y - box->top) * (size_t)(box->right + 1 - box->left) + (size_t)(x - box->left)];
    if (!counting && !*odd) return;
    *odd = !*odd;
    if (counting) return;
  }
  double weight = 0, weighted_z = 0;
  for (int k = 0; k < 3 && canvas->use_depth; k++) {
    weight += (double)shares[k] * corners[k].values[FILL_WEIGHT];
    weighted_z += (double)shares[k] * corners[k].values[FILL_WEIGHTED_Z];
  }
  size_t index = pixel_index(canvas->image, x, y);
  if (!canvas->use_depth || fragment_wins(canvas->image, index, weight / weighted_z))
    fragment_write(canvas->image, index, canvas->color);
}

static void visit_triangle(const Canvas *canvas, const FillCorner *a, const FillCorner *b,
                           const FillCorner *c, bool counting) {
  int64_t area = area_with(a, b, c->x, c->y), least[3], shares[3];
  if (area == 0) return;
  const FillCorner corners[3] = {*a, area > 0 ? *b : *c, area > 0 ? *c : *b};
  for (int k = 0; k < 3; k++) {
    /* A centre on an edge is inside if that is a left edge or a top edge. */
    const FillCorner *from = &corners[(k + 1) % 3], *to = &corners[(k + 2) % 3];
    least[k] = to->y < from->y || (to->y == from->y && to->x > from->x) ? 0 : 1;
  }
  Rect box = box_of(corners, 3, canvas->image);
  for (int y = box.top; y <= box.bottom; y++)
    for (int x = box.left; x <= box.right; x++) {
      for (int k = 0; k < 3; k++)
        shares[k] = area_with(&corners[(k + 1) % 3], &corners[(k + 2) % 3], x * SUBPIXELS + SUBPIXELS / 2,
                              y * SUBPIXELS + SUBPIXELS / 2);
      if (shares[0] >= least[0] && shares[1] >= least[1] && shares[2] >= least[2])
        visit_pixel(canvas, corners, shares, x, y, counting);
    }
}

void polygon_drawFillB(const Polygon *p, Image *src, Color c) {
  FillRing ring;
  fill_ring_prepare(&ring, &(Fill){.points = p->vertex, .count = p->nVertex, .z_buffer = p->zBuffer});
  Canvas canvas = {src, c, ring.use_depth, box_of(ring.corners, ring.count, src), NULL};
  int width = canvas.box.right + 1 - canvas.box.left, height = canvas.box.bottom + 1 - canvas.box.top;
  if (ring.count > 3 && width > 0 && height > 0) canvas.odd = memory_zeroed((size_t)width, (size_t)height);
  for (int counting = canvas.odd != NULL; counting >= 0 && (canvas.odd || ring.count == 3); counting--)
    for (size_t i = 1; i + 1 < ring.count; i++)
      visit_triangle(&canvas, &ring.corners[0], &ring.corners[i], &ring.corners[i + 1], counting);
  free(canvas.odd);
  fill_ring_free(&ring);
}
