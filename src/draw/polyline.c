#include "base/error.h"
#include "base/memory.h"
#include "draw/fragment.h"
#include "draw/storage.h"

void polyline_init(Polyline *p) {
  if (p) *p = (Polyline){.zBuffer = 1};
}

Polyline *polyline_create(void) {
  Polyline *p = memory_allocate(1, sizeof *p);
  polyline_init(p);
  return p;
}

bool polyline_assign(Polyline *to, const Polyline *from) {
  if (from->numVertex < 0 || (from->numVertex > 0 && !from->vertex))
    return FAIL("a polyline of %d vertices has no valid vertex list", from->numVertex);
  Polyline copy = {from->zBuffer, from->numVertex, NULL};
  if (copy.numVertex > 0) {
    copy.vertex = memory_copy(from->vertex, (size_t)copy.numVertex, sizeof(Point));
    if (!copy.vertex) return false;
  }
  free(to->vertex);
  *to = copy;
  return true;
}

Polyline *polyline_createp(int numV, const Point *vlist) {
  Polyline *p = polyline_create();
  if (!p || polyline_assign(p, &(Polyline){1, numV, (Point *)vlist})) return p;
  free(p);
  return NULL;
}

void polyline_clear(Polyline *p) {
  if (!p) return;
  free(p->vertex);
  p->vertex = NULL;
  p->numVertex = 0;
}

void polyline_free(Polyline *p) {
  polyline_clear(p);
  free(p);
}

void polyline_set(Polyline *p, int numV, const Point *vlist) {
  polyline_assign(p, &(Polyline){p->zBuffer, numV, (Point *)vlist});
}

void polyline_zBuffer(Polyline *p, int flag) { p->zBuffer = flag; }

void polyline_copy(Polyline *to, const Polyline *from) { polyline_assign(to, from); }

void polyline_print(const Polyline *p, FILE *fp) {
  fprintf(fp, "Polyline of %d vertices\n", p->numVertex);
  for (int i = 0; i < p->numVertex; i++) point_print(&p->vertex[i], fp);
}

void polyline_normalize(Polyline *p) {
  for (int i = 0; i < p->numVertex; i++) point_normalize(&p->vertex[i]);
}

void polyline_draw(const Polyline *p, Image *src, Color c) {
  path_draw(p->vertex, p->numVertex, false, p->zBuffer, src, c);
}

void matrix_xformPolyline(const Matrix *m, Polyline *p) {
  for (int i = 0; i < p->numVertex; i++) matrix_xformPoint(m, &p->vertex[i], &p->vertex[i]);
}
