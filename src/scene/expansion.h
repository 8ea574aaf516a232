/* How far a Module may expand. A group doubled 60 times is tiny to write, so its size is counted without
 * expanding it. */
#ifndef ORRERY_SCENE_EXPANSION_H
#define ORRERY_SCENE_EXPANSION_H

#include "orrery.h"

enum { MAX_PARTS = 4000000, MAX_ELEMENTS = 40000000, MAX_TRIANGLES = 1000000000, MAX_NESTING = 200000 };
enum { MAX_CLUSTERS = (1 << 24) - 1, MAX_EXPANDED_LIGHTS = 500000 };

/* Every use counts. A line or a point counts as a triangle. */
typedef struct {
  uint64_t elements, parts, looks, lights, triangles;
} Expansion;

/* For a job that can take fewer than MAX_TRIANGLES. All zeros is none. */
typedef struct {
  int most;
  const char *job; /* ends "the limit for ..." */
} TriangleLimit;

/* Fails, naming the limit, if a count is past it. */
bool expansion_within(const Expansion *size, TriangleLimit limit);
bool expansion_clusters_within(size_t count);
/* For a walk that is `depth` modules down and about to enter md. A walk round a cycle repeats, so some level
 * equals the one at half its depth (Floyd): `halfway` is the module at level (depth - 1) / 2, from 0. */
bool expansion_may_enter(const Module *md, size_t depth, const Module *halfway);
/* Takes time for each distinct module, not for each use. It leaves out the triangles of loose primitives and
 * of drawn edges, so a model that passes may still have too many. */
bool expansion_check(Module *md, TriangleLimit limit);

#endif
