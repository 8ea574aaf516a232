#include "scene/batch.h"

#include "base/memory.h"
#include "mesh/outline.h"

#include <float.h>

typedef struct OrreryModuleCache {
  ARRAY(Batch) batches;
  Module *_Atomic snapshot;
} Cache;

typedef struct {
  Cache *cache;
  ARRAY(double) positions;
  BatchColors colors, since_last; /* set in the module so far; set since the latest primitive */
  bool open;                      /* the latest batch may take more */
  bool flat;                      /* it lies at z = 0 */
  bool has_material;              /* which may overrule colour elements, so they are left to the walk */
} Scan;

const Point *element_vertices(const Element *e, Point ends[2], size_t *count) {
  *count = 0;
  switch (e->type) {
  case ObjPoint: *count = 1; return &e->obj.point;
  case ObjLine:
    *count = 2;
    ends[0] = e->obj.line.a;
    ends[1] = e->obj.line.b;
    return ends;
  case ObjPolyline: *count = (size_t)e->obj.polyline.numVertex; return *count ? e->obj.polyline.vertex : ends;
  case ObjPolygon: *count = (size_t)e->obj.polygon.nVertex; return *count ? e->obj.polygon.vertex : ends;
  default: return NULL;
  }
}

bool points_to_positions(const Point *points, size_t count, double *positions) {
  bool finite = true;
  for (size_t i = 0; i < count; i++)
    for (int k = 0; k < 3; k++) {
      positions[3 * i + k] = points[i].val[3] == 1 ? points[i].val[k] : points[i].val[k] / points[i].val[3];
      finite = finite && fabs(positions[3 * i + k]) <= FLT_MAX;
    }
  return finite;
}

void batch_colors_note(BatchColors *colors, const Element *e) {
  if (e->type == ObjColor) colors->foreground = e;
  if (e->type == ObjBodyColor) colors->body = e;
}

static MeshTraits traits_of(const Element *e) {
  switch (e->type) {
  case ObjPoint: return (MeshTraits){.kind = MESH_POINTS, .loose = true};
  case ObjLine: return (MeshTraits){.kind = MESH_LINES, .loose = true, .no_depth_test = !e->obj.line.zBuffer};
  case ObjPolyline:
    return (MeshTraits){.kind = MESH_LINES, .loose = true, .no_depth_test = !e->obj.polyline.zBuffer};
  default:
    return (MeshTraits){
        .loose = true, .no_depth_test = !e->obj.polygon.zBuffer, .one_sided = e->obj.polygon.oneSided};
  }
}

static bool batch_takes(const Batch *batch, const Batch *next) {
  const MeshTraits *a = &batch->traits, *b = &next->traits;
  return a->kind == b->kind && a->no_depth_test == b->no_depth_test && a->one_sided == b->one_sided &&
         !a->even_odd && !b->even_odd && batch->has_body == next->has_body &&
         !batch->before.foreground == !next->before.foreground;
}

static bool scan_primitive(Scan *scan, const Element *e, const Point *points, size_t count) {
  Batch next = {.first = e, .last = e, .before = scan->colors, .traits = traits_of(e)};
  next.has_body = scan->colors.body || (e->type == ObjPolygon && e->obj.polygon.color);
  if (e->type == ObjPolygon && count > 3) {
    if (!ARRAY_RESERVE(scan->positions, 3 * count) || !scan->positions.items) return false;
    next.traits.even_odd = points_to_positions(points, count, scan->positions.items) &&
                           outline_kind(scan->positions.items, count) == OUTLINE_TANGLED;
  }
  /* A 2D view draws what lies at z = 0 without depth, and decides that for a mesh as a whole. */
  bool flat = true;
  for (size_t i = 0; i < count; i++) flat = flat && points[i].val[2] == 0;

  Batch *batch = scan->open ? &scan->cache->batches.items[scan->cache->batches.count - 1] : NULL;
  if (batch && flat == scan->flat && batch_takes(batch, &next)) {
    batch->last = e;
    if (scan->since_last.foreground) batch->within.foreground = scan->since_last.foreground;
    if (scan->since_last.body) batch->within.body = scan->since_last.body;
  } else if (!ARRAY_PUSH(scan->cache->batches, next)) {
    return false;
  }
  scan->open = true;
  scan->flat = flat;
  scan->since_last = (BatchColors){0};
  return true;
}

static bool scan_element(Scan *scan, const Element *e) {
  Point ends[2];
  size_t count;
  const Point *points = element_vertices(e, ends, &count);
  if (points) return scan_primitive(scan, e, points, count);
  if (e->type == ObjMaterial) {
    scan->has_material = true;
    scan->colors = (BatchColors){0};
  }
  if ((e->type == ObjColor || e->type == ObjBodyColor) && !scan->has_material) {
    batch_colors_note(&scan->colors, e);
    batch_colors_note(&scan->since_last, e);
  } else {
    scan->open = false;
  }
  return true;
}

static void cache_delete(Cache *cache) {
  if (!cache) return;
  for (size_t i = 0; i < cache->batches.count; i++)
    for (int form = 0; form < BATCH_FORMS; form++) orrery_meshRelease(cache->batches.items[i].meshes[form]);
  module_release(cache->snapshot);
  free(cache->batches.items);
  free(cache);
}

Batch *module_batches(Module *md) {
  Cache *existing = __atomic_load_n(&md->cache, __ATOMIC_ACQUIRE);
  if (existing) return existing->batches.items;
  Scan scan = {.cache = memory_zeroed(1, sizeof(Cache))};
  bool scanned = scan.cache != NULL;
  for (const Element *e = md->head; e && scanned; e = e->next) scanned = scan_element(&scan, e);
  free(scan.positions.items);
  if (scanned && __atomic_compare_exchange_n(&md->cache, &existing, scan.cache, false, __ATOMIC_ACQ_REL,
                                             __ATOMIC_ACQUIRE))
    return scan.cache->batches.items;
  cache_delete(scan.cache);
  return existing ? existing->batches.items : NULL;
}

Module *_Atomic *module_snapshot_slot(Module *md) {
  module_batches(md);
  Cache *cache = __atomic_load_n(&md->cache, __ATOMIC_ACQUIRE);
  return cache ? &cache->snapshot : NULL;
}

void module_forget_batches(Module *md) {
  cache_delete(md->cache);
  md->cache = NULL;
}
