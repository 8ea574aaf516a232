/* The polygon is projected along the largest component of its normal, so that it runs anticlockwise. If it
 * is strictly convex it becomes a fan. Otherwise ears are clipped: a queue holds the corners whose neighbours
 * have changed, and a k-d tree finds the corners that might lie in an ear. A polygon that crosses itself can
 * run out of ears or take quadratic time, so when there is no progress, or a work budget is spent, corners
 * are clipped untested. */
#include "mesh/triangulate.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { LEAF_CORNERS = 8, BUDGET_BASE = 1 << 26, BUDGET_PER_CORNER = 1 << 11 };

typedef struct RingCorner {
  double at[2];
  uint32_t previous, next, next_queued;
  bool clipped, queued, postponed;
} Corner;

typedef struct {
  double low[2], high[2];
} Box;

typedef struct {
  Corner *corners;
  uint32_t *tree, *triangles;
  uint32_t count, remaining, survivor; /* survivor is any corner not yet clipped */
  uint32_t queue_head, queue_tail, queue_length;
  Box box;
  double rounding; /* how far a position may be from where it was meant to be */
  int64_t budget;
} Ring;

typedef struct {
  const Corner *corners[3];
  Box box;
} Ear;

static void box_add(Box *box, const double at[2]) {
  for (int axis = 0; axis < 2; axis++) {
    box->low[axis] = MIN(box->low[axis], at[axis]);
    box->high[axis] = MAX(box->high[axis], at[axis]);
  }
}

static int box_long_axis(const Box *box) { return box->high[1] - box->low[1] > box->high[0] - box->low[0]; }

static bool same_place(const double a[2], const double b[2]) { return a[0] == b[0] && a[1] == b[1]; }

/* 1 if p is left of the line from a to b, -1 if right, 0 if on it to within rounding. */
static inline int side_of(const Ring *ring, const double a[2], const double b[2], const double p[2]) {
  double ux = b[0] - a[0], uy = b[1] - a[1], vx = p[0] - a[0], vy = p[1] - a[1];
  double cross = ux * vy - uy * vx, doubt = ring->rounding * (fabs(ux) + fabs(uy) + fabs(vx) + fabs(vy));
  return (cross > doubt) - (cross < -doubt);
}

static int corner_turn(const Ring *ring, const Corner *corner) {
  return side_of(ring, ring->corners[corner->previous].at, corner->at, ring->corners[corner->next].at);
}

static void ring_project(Ring *ring, const double *positions, const uint32_t *indices) {
  const double *first = positions + 3 * (size_t)(indices ? indices[0] : 0);
  double normal[3] = {0}, last[3] = {0}, largest = 0;
  for (size_t i = 1; i < ring->count; i++) {
    const double *position = positions + 3 * (indices ? indices[i] : i);
    double offset[3] = {position[0] - first[0], position[1] - first[1], position[2] - first[2]};
    normal[0] += last[1] * offset[2] - last[2] * offset[1];
    normal[1] += last[2] * offset[0] - last[0] * offset[2];
    normal[2] += last[0] * offset[1] - last[1] * offset[0];
    memcpy(last, offset, sizeof last);
  }
  int along = fabs(normal[1]) > fabs(normal[0]);
  if (fabs(normal[2]) > fabs(normal[along])) along = 2;
  int x = (along + (normal[along] < 0 ? 2 : 1)) % 3, y = 3 - along - x;
  for (uint32_t i = 0; i < ring->count; i++) {
    const double *position = positions + 3 * (size_t)(indices ? indices[i] : i);
    ring->corners[i] = (Corner){.at = {position[x], position[y]},
                                .previous = (i > 0 ? i : ring->count) - 1,
                                .next = i + 1 < ring->count ? i + 1 : 0};
    largest = MAX(largest, fabs(position[x]) + fabs(position[y]));
  }
  ring->rounding = 4 * DBL_EPSILON * largest;
}

static bool ring_is_convex(const Ring *ring) {
  for (uint32_t i = 0; i < ring->count; i++)
    if (corner_turn(ring, &ring->corners[i]) <= 0) return false;
  return true;
}

/* Quickselect, with scattered pivots because outlines are full of patterns. */
static void tree_place_median(const Corner *corners, uint32_t *tree, int64_t count, int axis) {
  uint64_t scatter = (uint64_t)count;
  for (int64_t low = 0, high = count - 1; low < high;) {
    scatter = scatter * 0x9E3779B97F4A7C15u + 1;
    double pivot = corners[tree[low + (int64_t)(scatter >> 32) % (high - low + 1)]].at[axis];
    int64_t i = low, j = high;
    while (i <= j) {
      while (corners[tree[i]].at[axis] < pivot) i++;
      while (corners[tree[j]].at[axis] > pivot) j--;
      if (i > j) break;
      uint32_t swapped = tree[i];
      tree[i++] = tree[j];
      tree[j--] = swapped;
    }
    if (j < count / 2) low = i;
    if (i > count / 2) high = j;
  }
}

/* The tree is implicit: the middle entry of a range splits the range's box across its long axis. */
static void tree_build(const Corner *corners, uint32_t *tree, uint32_t count, Box box) {
  if (count <= LEAF_CORNERS) return;
  int axis = box_long_axis(&box);
  uint32_t middle = count / 2;
  tree_place_median(corners, tree, count, axis);
  Box upper = box;
  box.high[axis] = upper.low[axis] = corners[tree[middle]].at[axis];
  tree_build(corners, tree, middle, box);
  tree_build(corners, tree + middle + 1, count - middle - 1, upper);
}

static bool ear_misses_box(const Ring *ring, const Ear *ear, const Box *box) {
  for (int axis = 0; axis < 2; axis++)
    if (box->low[axis] > ear->box.high[axis] || box->high[axis] < ear->box.low[axis]) return true;
  for (int i = 0; i < 3; i++) {
    const double *a = ear->corners[i]->at, *b = ear->corners[(i + 1) % 3]->at;
    double leftmost[2] = {b[1] > a[1] ? box->low[0] : box->high[0], b[0] > a[0] ? box->high[1] : box->low[1]};
    if (side_of(ring, a, b, leftmost) < 0) return true;
  }
  return false;
}

static bool ear_holds(const Ring *ring, const Ear *ear, const Corner *other) {
  if (other->clipped) return false;
  for (int i = 0; i < 3; i++) {
    const double *at = ear->corners[i]->at;
    if (other == ear->corners[i]) return false;
    if (!same_place(at, other->at)) continue;
    /* Where the outline touches itself, only an edge that heads into the ear is in the way. */
    const double *after = ear->corners[(i + 1) % 3]->at, *before = ear->corners[(i + 2) % 3]->at;
    for (int end = 0; end < 2; end++) {
      const double *far = ring->corners[end ? other->next : other->previous].at;
      if (side_of(ring, at, after, far) > 0 && side_of(ring, at, before, far) < 0) return true;
    }
    return false;
  }
  for (int i = 0; i < 3; i++)
    if (side_of(ring, ear->corners[i]->at, ear->corners[(i + 1) % 3]->at, other->at) < 0) return false;
  return true;
}

static bool ear_is_blocked(Ring *ring, const Ear *ear, const uint32_t *tree, uint32_t count, Box box) {
  ring->budget--;
  if (ear_misses_box(ring, ear, &box)) return false;
  if (count <= LEAF_CORNERS) {
    for (uint32_t i = 0; i < count; i++)
      if (ear_holds(ring, ear, &ring->corners[tree[i]])) return true;
    return false;
  }
  int axis = box_long_axis(&box);
  uint32_t middle = count / 2;
  const Corner *median = &ring->corners[tree[middle]];
  Box upper = box;
  box.high[axis] = upper.low[axis] = median->at[axis];
  return ear_holds(ring, ear, median) || ear_is_blocked(ring, ear, tree, middle, box) ||
         ear_is_blocked(ring, ear, tree + middle + 1, count - middle - 1, upper);
}

static bool corner_is_ear(Ring *ring, const Corner *corner) {
  if (corner_turn(ring, corner) <= 0) return false;
  Ear ear = {{&ring->corners[corner->previous], corner, &ring->corners[corner->next]},
             {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}}};
  for (int i = 0; i < 3; i++) box_add(&ear.box, ear.corners[i]->at);
  return !ear_is_blocked(ring, &ear, ring->tree, ring->count, ring->box);
}

/* A repeated point, or the tip of a spike with no width. */
static bool corner_is_empty(const Ring *ring, const Corner *corner) {
  const double *a = ring->corners[corner->previous].at, *b = corner->at, *c = ring->corners[corner->next].at;
  return corner_turn(ring, corner) == 0 && (b[0] - a[0]) * (c[0] - b[0]) + (b[1] - a[1]) * (c[1] - b[1]) <= 0;
}

/* A corner that is waiting already loses its turn, which gives plump triangles instead of one long fan. */
static void ring_enqueue(Ring *ring, uint32_t index) {
  Corner *corner = &ring->corners[index];
  corner->postponed = corner->queued;
  if (corner->queued) return;
  corner->queued = true;
  *(ring->queue_length++ > 0 ? &ring->corners[ring->queue_tail].next_queued : &ring->queue_head) = index;
  ring->queue_tail = index;
}

static void ring_cut(Ring *ring, uint32_t index) {
  Corner *corner = &ring->corners[index];
  memcpy(ring->triangles, (uint32_t[]){corner->previous, index, corner->next}, sizeof(uint32_t[3]));
  ring->triangles += 3;
  ring->corners[corner->previous].next = corner->next;
  ring->corners[corner->next].previous = corner->previous;
  corner->clipped = true;
  ring->remaining--;
  ring->survivor = corner->next;
  ring_enqueue(ring, corner->previous);
  ring_enqueue(ring, corner->next);
}

/* Empty corners hide which way the outline turns, so those that a cut leaves behind go at once. */
static void ring_clip(Ring *ring, uint32_t index) {
  for (;;) {
    ring_cut(ring, index);
    if (ring->remaining < 3) return;
    const Corner *cut = &ring->corners[index];
    index = corner_is_empty(ring, &ring->corners[cut->next]) ? cut->next : cut->previous;
    if (!corner_is_empty(ring, &ring->corners[index])) return;
  }
}

/* Tries every corner, and again each one whose neighbour is clipped. */
static void ring_sweep(Ring *ring) {
  for (uint32_t i = 0, index = ring->survivor; i < ring->remaining; i++, index = ring->corners[index].next)
    ring_enqueue(ring, index);
  while (ring->queue_length > 0 && ring->remaining > 3 && ring->budget-- > 0) {
    uint32_t index = ring->queue_head;
    Corner *corner = &ring->corners[index];
    ring->queue_head = corner->next_queued;
    ring->queue_length--;
    corner->queued = false;
    if (corner->clipped) continue;
    if (corner->postponed)
      ring_enqueue(ring, index);
    else if (corner_is_ear(ring, corner))
      ring_clip(ring, index);
  }
}

/* With no ear to be had, the smallest triangle does the least harm. */
static uint32_t ring_smallest_corner(const Ring *ring) {
  uint32_t best = ring->survivor;
  double least = INFINITY;
  for (uint32_t i = 0, index = best; i < ring->remaining; i++, index = ring->corners[index].next) {
    const Corner *corner = &ring->corners[index];
    const double *a = ring->corners[corner->previous].at, *b = corner->at,
                 *c = ring->corners[corner->next].at;
    double area = fabs((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
    if (area < least) least = area, best = index;
  }
  return best;
}

static void ring_clip_all(Ring *ring) {
  ring->box = (Box){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
  for (uint32_t i = 0; i < ring->count; i++) {
    ring->tree[i] = i;
    box_add(&ring->box, ring->corners[i].at);
  }
  tree_build(ring->corners, ring->tree, ring->count, ring->box);
  ring->remaining = ring->count;
  ring->budget = BUDGET_BASE + (int64_t)BUDGET_PER_CORNER * ring->count;
  for (uint32_t i = 0; i < ring->count && ring->remaining > 3; i++)
    if (!ring->corners[i].clipped && corner_is_empty(ring, &ring->corners[i])) ring_clip(ring, i);
  while (ring->remaining > 3 && ring->budget > 0) {
    uint32_t before = ring->remaining;
    ring_sweep(ring);
    if (ring->remaining == before) ring_clip(ring, ring_smallest_corner(ring));
  }
  while (ring->remaining > 2) ring_cut(ring, ring->survivor);
}

bool polygon_triangulate(Triangulator *scratch, const double *positions, const uint32_t *corners,
                         size_t count, uint32_t *triangles) {
  if (count > 3) {
    if (!ARRAY_RESERVE(scratch->ring, count) || !ARRAY_RESERVE(scratch->tree, count)) return false;
    Ring ring = {scratch->ring.items, scratch->tree.items, triangles, .count = (uint32_t)count};
    ring_project(&ring, positions, corners);
    if (!ring_is_convex(&ring)) {
      ring_clip_all(&ring);
      return true;
    }
  }
  for (uint32_t i = 2; i < count; i++, triangles += 3)
    memcpy(triangles, (uint32_t[]){0, i - 1, i}, sizeof(uint32_t[3]));
  return true;
}

void triangulator_free(Triangulator *scratch) {
  free(scratch->ring.items);
  free(scratch->tree.items);
  *scratch = (Triangulator){0};
}
