/* Shades each visible triangle once in each pixel, at the centroid of its samples there, and adds the result
 * to the pixel by its share of them.
 *
 * A block's fragments come in layers: each pixel's highest id, then its next highest. A nearly full layer is
 * shaded where it lies. The rest wait in a queue, to be shaded in full vectors. Either way a pixel's
 * fragments are added in the same order. */
#include "render/kernels/common.h"
#include "render/kernels/light.h"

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

/* Keeps room for a whole vector of new clusters, so that no record in use is overwritten. */
INLINE void make_room_for_records(Tile *tile) {
  if (tile->records_used + (size_t)LANES * CLUSTER_TRIANGLES * RECORD_FULL_SIZE <= RECORD_CAPACITY) return;
  for (size_t i = 0; i < tile->entry_count; i++) tile->visits.items[i].records = NULL;
  tile->records_used = 0;
}

INLINE const float *record_of(Tile *tile, int32_t id) {
  size_t place = (size_t)id >> ID_TRIANGLE_BITS;
  const Visit *visit = &tile->visits.items[place];
  if (__builtin_expect(!visit->records, 0)) KERNEL(make_records)(tile, place);
  return visit->records + (size_t)visit->record_size * (size_t)(id & (CLUSTER_TRIANGLES - 1));
}

INLINE vec3 planes_at(const Rows *records, int offset, vfloat x, vfloat y) {
  vfloat f[12];
  UNROLL
  for (int i = 0; i < 12; i += 4) rows_load(records, offset + i, &f[i]);
  return (vec3){f[0] * x + f[1] * y + f[2], f[3] * x + f[4] * y + f[5], f[6] * x + f[7] * y + f[8]};
}

INLINE vec3 shade_records(const Tile *tile, const Rows *records, vfloat x, vfloat y) {
  const Shading *shading = tile->pass->shading;
  const bool perspective = tile->pass->projection.perspective;
  vfloat head[4];
  rows_load(records, RECORD_DEPTH, head);
  vfloat depth = head[0] * x + head[1] * y + head[2], d = swap_depth(depth, perspective);
  vfloat unweight = perspective ? d : splat(1);
  Surface surface = {.paint = (vint)head[RECORD_PAINT]};
  vec3 planes = planes_at(records, RECORD_NORMAL, x, y), attribute = scale3(planes, unweight),
       given = attribute;

  vmask unlit = has_bits(surface.paint, PAINT_CONSTANT | PAINT_GRADIENT);
  if (any(unlit)) {
    given = pick3(has_bits(surface.paint, PAINT_CONSTANT), planes, attribute);
    given = pick3(has_bits(surface.paint, PAINT_BY_DEPTH),
                  scale3(given, saturate(1 - (d + shading->z_shift))), given);
    if (all(unlit)) return given;
  }

  vec3 screen = {x + (float)tile->left, y + (float)tile->top, perspective ? splat(1) : d};
  vec3 ray = transform3(shading->inverse, screen), tint = ray;
  surface.position = scale3(ray, unweight);
  surface.view = perspective && !shading->classic ? scale3(ray, -inverse_length(ray))
                                                  : view_from(shading, surface.position);
  surface.normal = normalize3(attribute);
  if (any(has_bits(surface.paint, PAINT_COLORED)))
    tint = scale3(planes_at(records, RECORD_COLOR, x, y), unweight);
  return pick3(unlit, given, light_surface(shading, surface, tint));
}

/* Every id is valid. A lane of weight 0 gives 0. */
static void shade_fragments(Tile *tile, vint id, vfloat x, vfloat y, vfloat weight, Rgba *result) {
  make_room_for_records(tile);
  Rows records;
  vec3 color;
  if (is_uniform(id)) {
    records.row[0] = record_of(tile, id[0]);
    records.uniform = true;
    color = shade_records(tile, &records, x, y);
  } else {
    alignas(CACHE_LINE) int32_t ids[LANES];
    *(vint *)ids = id;
    EACH_LANE (lane) records.row[lane] = record_of(tile, ids[lane]);
    records.uniform = false;
    color = shade_records(tile, &records, x, y);
  }
  /* An idle lane's planes may give NaN there. */
  color = pick3(less(splat(0), weight), scale3(color, weight), (vec3){0});
  *result = (Rgba){color.x, color.y, color.z, weight};
}

/* Idle lanes borrow a busy lane's triangle, which keeps a uniform vector uniform. */
INLINE vint fill_idle(vint id, vmask busy) {
  return all(busy) ? id : pick_int(busy, id, splat_int(id[__builtin_ctz(mask_bits(busy))]));
}

INLINE void shade_places(Tile *tile, vint id, vint place, vmask busy, Rgba *result) {
  vint pixel = place >> PIXEL_SHIFT;
  vfloat count = to_float(place >> COUNT_SHIFT & 31), scale = 1 / (16 * greater(count, splat(1)));
  /* Four samples lie at odd eighths, which is half a sixteenth past where sixteen do. */
  const float lost = tile->pass->samples == MAX_SAMPLES ? 1.0F / 32 : 0;
  vfloat x = to_float(pixel & (TILE - 1)) + (to_float(place & SUM_MASK) * scale + lost);
  vfloat y = to_float(pixel / TILE) + (to_float(place >> SUM_BITS & SUM_MASK) * scale + lost);
  shade_fragments(tile, fill_idle(id, busy), x, y,
                  pick(busy, count * (1.0F / (float)tile->pass->samples), splat(0)), result);
}

static void queue_flush(Tile *tile, Queue *queue) {
  for (int first = 0; first < queue->count; first += LANES) {
    int count = MIN(LANES, queue->count - first);
    vmask busy = less_int(lane_numbers(), splat_int(count));
    vint place = pick_int(busy, *(vint *)&queue->places[first], splat_int(0)), pixel = place >> PIXEL_SHIFT;
    Rgba shaded;
    shade_places(tile, *(vint *)&queue->ids[first], place, busy, &shaded);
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

INLINE void shade_layers(Tile *tile, Queue *queue, vint *ids, vint pixel, Rgba *color, int samples) {
  const uint8_t(*positions)[2] = tile->pass->sample_positions;
  *color = (Rgba){0};
  for (;;) {
    vint id = ids[0], place = pixel << PIXEL_SHIFT;
    UNROLL
    for (int s = 1; s < samples; s++) id = greater_int(id, ids[s]);
    vmask busy = less_int(splat_int(ID_NONE), id);
    if (!any(busy)) break;
    UNROLL
    for (int s = 0; s < samples; s++) {
      vmask joins = equal_int(ids[s], id);
      place = pick_int(
          joins, place + (1 << COUNT_SHIFT | positions[s][1] / 16 << SUM_BITS | positions[s][0] / 16), place);
      ids[s] = pick_int(joins, splat_int(ID_NONE), ids[s]);
    }
    int count = __builtin_popcount(mask_bits(busy));
    if (4 * count >= 3 * LANES) {
      Rgba shaded;
      shade_places(tile, id, place, busy, &shaded);
      *color = (Rgba){color->red + shaded.red, color->green + shaded.green, color->blue + shaded.blue,
                      color->alpha + shaded.alpha};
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
      shade_fragments(tile, fill_idle(ids[0], busy), to_float(x) + 0.5F, to_float(y) + 0.5F,
                      pick(busy, splat(1), splat(0)), color);
  }
  queue_flush(tile, &queue);
}

void KERNEL(shade)(Tile *tile) {
  switch (tile->pass->samples) {
  case 1: shade(tile, 1); break;
  case 4: shade(tile, 4); break;
  default: shade(tile, MAX_SAMPLES); break;
  }
}
