#include "base/error.h"
#include "base/memory.h"
#include "draw/fragment.h"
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

/* Colours and normals are kept only while there is one for each vertex. What polygon_shade() stored
 * stays with them, or its next call would take the lit colours for body colours. */
void polygon_set(Polygon *p, int numV, const Point *vlist) {
  Polygon next = numV == p->nVertex ? *p : (Polygon){.oneSided = p->oneSided, .zBuffer = p->zBuffer};
  if (p->nVertex == 0 && numV <= p->earlyColors) next.color = p->color;
  if (p->nVertex == 0 && numV <= p->earlyNormals) next.normal = p->normal;
  next.nVertex = numV;
  next.vertex = (Point *)vlist;
  polygon_assign(p, &next);
}

void polygon_setAll(Polygon *p, int numV, const Point *vlist, const Color *clist, const Vector *nlist,
                    int zBuffer, int oneSided) {
  polygon_assign(
      p, &(Polygon){
             oneSided, {numV}, (Point *)vlist, (Color *)clist, (Vector *)nlist, zBuffer, .shading = NULL});
}

/* The next array of a value for each vertex: NULL for no values at all, and `old` on failure. */
static void *with_values(const Polygon *p, void *old, const void *values, int count, size_t size,
                         const char *noun, int *early) {
  bool removing = !values || count == 0;
  if (!removing && count < p->nVertex) {
    error_set("a polygon of %d vertices cannot take %d %s", p->nVertex, count, noun);
    return old;
  }
  void *copy = removing ? NULL : memory_copy(values, (size_t)(p->nVertex > 0 ? p->nVertex : count), size);
  if (!removing && !copy) return old;
  *early = count;
  return copy;
}

void polygon_setColors(Polygon *p, int numV, const Color *clist) {
  Color *old = p->color;
  p->color = with_values(p, old, clist, numV, sizeof *clist, "colours", &p->earlyColors);
  if (p->color == old) return;
  free(old);
  free(p->shading);
  p->shading = NULL;
}

void polygon_setNormals(Polygon *p, int numV, const Vector *nlist) {
  Vector *old = p->normal;
  p->normal = with_values(p, old, nlist, numV, sizeof *nlist, "normals", &p->earlyNormals);
  if (p->normal != old) free(old);
}

void polygon_setSided(Polygon *p, int oneSided) { p->oneSided = oneSided; }

void polygon_zBuffer(Polygon *p, int flag) { p->zBuffer = flag; }

void polygon_print(const Polygon *p, FILE *fp) {
  fprintf(fp, "Polygon of %d vertices, %s\n", p->nVertex, p->oneSided ? "one-sided" : "two-sided");
  for (int i = 0; i < p->nVertex; i++) {
    point_print(&p->vertex[i], fp);
    if (p->color) fprintf(fp, "  color (%g, %g, %g)\n", p->color[i].c[0], p->color[i].c[1], p->color[i].c[2]);
    if (p->normal)
      fprintf(fp, "  normal (%g, %g, %g)\n", p->normal[i].val[0], p->normal[i].val[1], p->normal[i].val[2]);
  }
}

void polygon_normalize(Polygon *p) {
  for (int i = 0; i < p->nVertex; i++) point_normalize(&p->vertex[i]);
}

void polygon_draw(const Polygon *p, Image *src, Color c) {
  path_draw(p->vertex, p->nVertex, true, p->zBuffer, src, c);
}

void matrix_xformPolygon(const Matrix *m, Polygon *p) {
  for (int i = 0; i < p->nVertex; i++) {
    matrix_xformPoint(m, &p->vertex[i], &p->vertex[i]);
    if (p->normal) matrix_xformVector(m, &p->normal[i], &p->normal[i]);
  }
}
