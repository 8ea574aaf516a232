/* The Polygon's storage. */
#include "base/error.h"
#include "base/memory.h"
#include "draw/storage.h"

void polygon_init(Polygon *p) {
  if (p) *p = (Polygon){.zBuffer = 1};
}

void polygon_clear(Polygon *p) {
  if (!p) return;
  free(p->vertex);
  free(p->color);
  free(p->normal);
  free(p->shading);
  polygon_init(p);
}

bool polygon_assign(Polygon *to, const Polygon *from) {
  if (from->nVertex < 0 || (from->nVertex > 0 && !from->vertex))
    return FAIL("a polygon of %d vertices has no valid vertex list", from->nVertex);
  size_t count = (size_t)from->nVertex;
  Polygon copy = {.oneSided = from->oneSided, .nVertex = from->nVertex, .zBuffer = from->zBuffer};
  if (count > 0) {
    copy.vertex = memory_copy(from->vertex, count, sizeof(Point));
    if (from->color) copy.color = memory_copy(from->color, count, sizeof(Color));
    if (from->normal) copy.normal = memory_copy(from->normal, count, sizeof(Vector));
    if (from->shading) copy.shading = memory_copy(from->shading, 1, from->shading->bytes);
    if (!copy.vertex || (from->color && !copy.color) || (from->normal && !copy.normal) ||
        (from->shading && !copy.shading)) {
      polygon_clear(&copy);
      return false;
    }
  }
  polygon_clear(to);
  *to = copy;
  return true;
}

Polygon *polygon_create(void) {
  Polygon *p = memory_allocate(1, sizeof *p);
  polygon_init(p);
  return p;
}

Polygon *polygon_createp(int numV, const Point *vlist) {
  Polygon *p = polygon_create();
  if (!p || polygon_assign(p, &(Polygon){.nVertex = numV, .vertex = (Point *)vlist, .zBuffer = 1})) return p;
  free(p);
  return NULL;
}

void polygon_free(Polygon *p) {
  polygon_clear(p);
  free(p);
}

void polygon_copy(Polygon *to, const Polygon *from) { polygon_assign(to, from); }
