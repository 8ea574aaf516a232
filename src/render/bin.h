/* The geometry stage: which clusters touch which tiles. */
#ifndef ORRERY_RENDER_BIN_H
#define ORRERY_RENDER_BIN_H

#include "render/clip.h"

typedef struct {
  Entry entry;
  uint32_t tile;
} Binned;

/* One worker's output, and where in it each tile's latest entry is. */
typedef struct {
  alignas(CACHE_LINE) ARRAY(Binned) binned;
  ARRAY(uint32_t) latest;
} BinWorker;

typedef struct {
  int worker;
  size_t begin, end;
} BinJob;

/* All zeros is empty. */
typedef struct {
  ARRAY(Entry) entries;      /* tile by tile, and within a tile in the order of the draw list */
  ARRAY(size_t) tile_starts; /* one for each tile, and the end */
  ARRAY(Placement) placements;
  ARRAY(size_t) first_clusters; /* for each instance, how many clusters come before it; and the total */
  ARRAY(BinJob) jobs;
  uint64_t triangle_count;
  size_t job_size; /* in clusters */
  BinWorker workers[ORRERY_MAX_THREADS];
} Bins;

/* Also sets pass->placements. */
bool bins_fill(Bins *bins, Pass *pass, int workers);
void bins_free(Bins *bins);

#endif
