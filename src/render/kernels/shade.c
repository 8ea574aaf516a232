/* Shades each visible triangle once in each pixel, at the centroid of its samples there, and adds the result
 * to the pixel by its share of them.
 *
 * A block's fragments come in layers: each pixel's highest id, then its next highest. A nearly full layer is
 * shaded where it lies. The rest wait in a queue, to be shaded in full vectors. Either way a pixel's
 * fragments are added in the same order. */
#include "render/kernels/common.h"

/* A fragment's place, as one integer, so that a sample joins it by one addition. From the top: the tile's
 * pixel, the number of samples, and the sums of their y and x in sixteenths of a pixel, each less half a
 * sixteenth. */
enum {
  SUM_BITS = 7,
  COUNT_SHIFT = 2 * SUM_BITS,
  PIXEL_SHIFT = COUNT_SHIFT + 5,
  SUM_MASK = (1 << SUM_BITS) - 1
};

enum { QUEUE_BATCH = 256, QUEUE_CAPACITY = QUEUE_BATCH + (MAX_SAMPLES + 1) * LANES };

typedef struct {
  alignas(CACHE_LINE) int32_t ids[QUEUE_CAPACITY], places[QUEUE_CAPACITY];
  int count;
} Queue;

/* Idle lanes borrow a busy lane's triangle, which keeps a uniform vector uniform. */
INLINE vint fill_idle(vint id, vmask busy) {
  return all(busy) ? id : pick_int(busy, id, splat_int(id[__builtin_ctz(mask_bits(busy))]));
}

INLINE void shade_places(Tile *tile, vint id, vint place, vmask busy, bool by_samples, Rgba *result) {
  vint pixel = place >> PIXEL_SHIFT;
  vfloat count = to_float(place >> COUNT_SHIFT & 31), scale = 1 / (16 * greater(count, splat(1)));
  /* Four samples lie at odd eighths, which is half a sixteenth past where sixteen do. */
  const float lost = tile->pass->samples == MAX_SAMPLES ? 1.0F / 32 : 0;
  vfloat x = to_float(pixel & (TILE - 1)) + (to_float(place & SUM_MASK) * scale + lost);
  vfloat y = to_float(pixel / TILE) + (to_float(place >> SUM_BITS & SUM_MASK) * scale + lost);
  vfloat weight = splat(1);
  if (by_samples) weight = count * (1.0F / (float)tile->pass->samples);
  KERNEL(shade_fragments)(tile, fill_idle(id, busy), x, y, pick(busy, weight, splat(0)), result);
}

static void queue_flush(Tile *tile, Queue *queue) {
  for (int first = 0; first < queue->count; first += LANES) {
    int count = MIN(LANES, queue->count - first);
    vmask busy = less_int(lane_numbers(), splat_int(count));
    vint place = pick_int(busy, *(vint *)&queue->places[first], splat_int(0)), pixel = place >> PIXEL_SHIFT;
    Rgba shaded;
    shade_places(tile, *(vint *)&queue->ids[first], place, busy, true, &shaded);
    vint x = pixel & (TILE - 1), y = pixel / TILE;
    vint offsets = (y / BLOCK_HEIGHT * BLOCK_COLUMNS + x / BLOCK_WIDTH) * (4 * LANES) +
                   (y & (BLOCK_HEIGHT - 1)) * BLOCK_WIDTH + (x & (BLOCK_WIDTH - 1));
    for (int lane = 0; lane < count; lane++) {
      float *color = &tile->colors[offsets[lane]];
      UNROLL
      for (size_t channel = 0; channel < 4; channel++)
        color[channel * LANES] += ((const vfloat *)&shaded)[channel][lane];
    }
  }
  queue->count = 0;
}

/* Takes each pixel's highest id out of its samples. Says which samples had it, and the fragment's place. */
INLINE vint take_fragments(const Tile *tile, vint *ids, vint pixel, int samples, vmask *taken, vint *place) {
  const uint8_t(*positions)[2] = tile->pass->sample_positions;
  vint id = ids[0];
  UNROLL_4
  for (int s = 1; s < samples; s++) id = greater_int(id, ids[s]);
  *place = pixel << PIXEL_SHIFT;
  UNROLL_4
  for (int s = 0; s < samples; s++) {
    taken[s] = equal_int(ids[s], id);
    *place = pick_int(taken[s],
                      *place + (1 << COUNT_SHIFT | positions[s][1] / 16 << SUM_BITS | positions[s][0] / 16),
                      *place);
    ids[s] = pick_int(taken[s], splat_int(ID_NONE), ids[s]);
  }
  return id;
}

INLINE void accumulate(Rgba *color, Rgba added, vfloat weight) {
  *color = rgba(add3(rgb_of(*color), scale3(rgb_of(added), weight)), color->alpha + added.alpha * weight);
}

INLINE void shade_layers(Tile *tile, Queue *queue, vint *ids, vint pixel, Rgba *color, int samples) {
  *color = (Rgba){0};
  for (;;) {
    vmask taken[MAX_SAMPLES];
    vint place, id = take_fragments(tile, ids, pixel, samples, taken, &place);
    vmask busy = less_int(splat_int(ID_NONE), id);
    if (!any(busy)) break;
    int count = __builtin_popcount(mask_bits(busy));
    if (4 * count >= 3 * LANES) {
      Rgba shaded;
      shade_places(tile, id, place, busy, true, &shaded);
      accumulate(color, shaded, splat(1));
    } else {
      store_chosen(&queue->ids[queue->count], busy, id);
      store_chosen(&queue->places[queue->count], busy, place);
      queue->count += count;
    }
  }
  if (queue->count >= QUEUE_BATCH) queue_flush(tile, queue);
}

INLINE void shade(Tile *tile, int samples) {
  Queue queue;
  queue.count = 0;
  const Rect used = tile->used;
  EACH_BLOCK (left, top, used) {
    size_t block = block_at(left, top);
    const Cell *cell = (const Cell *)tile->cells + block * (size_t)samples;
    vint ids[MAX_SAMPLES], differences = splat_int(0), x = lane_columns() + left, y = lane_rows() + top;
    UNROLL
    for (int s = 0; s < samples; s++) {
      ids[s] = cell[s].id;
      differences |= ids[s] ^ ids[0];
    }
    Rgba *color = (Rgba *)tile->colors + block;
    vmask busy = less_int(splat_int(ID_NONE), ids[0]);
    bool has_edges = any(has_bits(differences, -1));
    tile->covered[block] = has_edges || any(busy);
    if (has_edges)
      shade_layers(tile, &queue, ids, y * TILE + x, color, samples);
    else if (any(busy))
      KERNEL(shade_fragments)
    (tile, fill_idle(ids[0], busy), to_float(x) + 0.5F, to_float(y) + 0.5F, pick(busy, splat(1), splat(0)),
     color);
  }
  queue_flush(tile, &queue);
}

/* Adds a block's fragments by the light that still reaches their samples, and takes their share of it. */
static void shade_through(Tile *tile, vint *ids, int left, int top) {
  const int samples = tile->pass->samples;
  size_t block = block_at(left, top);
  vfloat *passing = (vfloat *)tile->passing + block * (size_t)samples;
  for (;;) {
    vmask taken[MAX_SAMPLES];
    vint place, id = take_fragments(tile, ids, (lane_rows() + top) * TILE + lane_columns() + left, samples,
                                    taken, &place);
    vmask busy = less_int(splat_int(ID_NONE), id);
    if (!any(busy)) return;
    Rgba shaded;
    shade_places(tile, id, place, busy, false, &shaded);
    vfloat weight = splat(0);
    for (int s = 0; s < samples; s++) {
      vfloat reaching = pick(taken[s], passing[s], splat(0));
      weight += reaching;
      passing[s] -= reaching * shaded.alpha;
    }
    accumulate((Rgba *)tile->colors + block, shaded, weight * (1.0F / (float)samples));
    tile->covered[block] = true;
  }
}

/* Shades the layer just drawn in one block, and readies the block for the next. False if it had none. */
static bool peel_block(Tile *tile, int left, int top) {
  const size_t samples = (size_t)tile->pass->samples, first = block_at(left, top) * samples;
  const Cell *solid = (const Cell *)tile->cells + first;
  Cell *layer = (Cell *)tile->peeled[0] + first;
  vint ids[MAX_SAMPLES], highest = splat_int(ID_NONE);
  for (size_t s = 0; s < samples; s++) {
    ids[s] = pick_int(equal_int(layer[s].id, solid[s].id), splat_int(ID_NONE), layer[s].id);
    highest = greater_int(highest, ids[s]);
  }
  if (!any(less_int(splat_int(ID_NONE), highest))) return false;
  shade_through(tile, ids, left, top);
  for (size_t s = 0; s < samples; s++) {
    /* Nothing lies behind -infinity, which ends a sample that is as good as opaque. */
    vmask spent = less(((const vfloat *)tile->passing)[first + s], splat(1.0F / 2048));
    layer[s + TO_LAYER_BEFORE] = (Cell){pick(spent, splat(-INFINITY), layer[s].depth), layer[s].id};
    layer[s] = solid[s];
  }
  return true;
}

/* Depth peeling, within the tile: draws the translucent entries again and again, each time keeping the
 * nearest of what is left at each sample. That orders any number of layers exactly, with no lists to sort. */
static void shade_translucent(Tile *tile) {
  const size_t samples = (size_t)tile->pass->samples;
  const Rect used = tile->used;
  EACH_BLOCK (left, top, used) {
    size_t block = block_at(left, top);
    ((Rgba *)tile->colors)[block] = (Rgba){0};
    tile->covered[block] = false;
    for (size_t i = block * samples; i < (block + 1) * samples; i++) {
      ((Cell *)tile->peeled[0])[i] = ((const Cell *)tile->cells)[i];
      ((Cell *)tile->peeled[1])[i] = (Cell){splat(INFINITY), splat_int(ID_NONE)};
      ((vfloat *)tile->passing)[i] = splat(1);
    }
  }
  for (bool found = true; found;) {
    found = false;
    KERNEL(rasterize_layer)(tile);
    EACH_BLOCK (left, top, used) found |= peel_block(tile, left, top);
  }
  EACH_BLOCK (left, top, used) {
    vint ids[MAX_SAMPLES];
    for (size_t s = 0; s < samples; s++)
      ids[s] = ((const Cell *)tile->cells)[block_at(left, top) * samples + s].id;
    shade_through(tile, ids, left, top);
  }
}

void KERNEL(shade)(Tile *tile) {
  if (tile->has_translucent) {
    shade_translucent(tile);
    return;
  }
  switch (tile->pass->samples) {
  case 1: shade(tile, 1); break;
  case 4: shade(tile, 4); break;
  default: shade(tile, MAX_SAMPLES); break;
  }
}
