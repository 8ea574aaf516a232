/* Each corner of the unit lattice is hashed with the seed, so there is no table and no accidental repeat. */
#include "math/noise.h"

#include "math/random.h"

#include <math.h>
#include <string.h>

typedef struct {
  Random seed;
  int64_t cell[3], period[3];
  double within[3];
} Place;

static void place_axis(Place *place, int axis, double at, double period) {
  /* Doubles this large have no fraction left. */
  if (!(fabs(at) < 0x1p62)) at = 0;
  double whole = floor(at);
  place->cell[axis] = (int64_t)whole;
  place->within[axis] = at - whole;
  place->period[axis] = period < 0x1p62 ? (int64_t)period : 0;
}

static Place place_of(const Noise *noise, const double point[3]) {
  Place place = {.seed = noise->seed};
  for (int k = 0; k < 3; k++) place_axis(&place, k, point[k], noise->period[k]);
  return place;
}

static uint64_t corner_hash(const Place *place, const int step[3]) {
  Random hash = place->seed;
  for (int k = 0; k < 3; k++) {
    int64_t index = place->cell[k] + step[k], period = place->period[k];
    if (period > 0) index = (index % period + period) % period;
    hash = random_bits(&hash) + (uint64_t)index;
  }
  return random_bits(&hash);
}

/* One of a hash's three fractions. */
static double hash_unit(uint64_t hash, int which) {
  return (double)(hash >> 21 * which & 0x1FFFFF) * 0x1p-21;
}

static double fade_of(double t) { return t * t * t * (t * (6 * t - 15) + 10); }

static double gradient_at(const Place *place) {
  double fade[3], sum = 0;
  for (int k = 0; k < 3; k++) fade[k] = fade_of(place->within[k]);
  for (int corner = 0; corner < 8; corner++) {
    const int step[3] = {corner & 1, corner >> 1 & 1, corner >> 2};
    uint64_t hash = corner_hash(place, step);
    double weight = 1, rise = 0, square = 1e-30;
    for (int k = 0; k < 3; k++) {
      double slope = hash_unit(hash, k) - 0.5;
      weight *= step[k] ? fade[k] : 1 - fade[k];
      rise += slope * (place->within[k] - step[k]);
      square += slope * slope;
    }
    sum += weight * rise / sqrt(square);
  }
  /* Unit gradients reach at most half a cube's diagonal. */
  return sum * 2 / sqrt(3);
}

double noise_gradient(const Noise *noise, const double point[3]) {
  Place place = place_of(noise, point);
  return gradient_at(&place);
}

static Place octave_place(const Noise *noise, int octave, double frequency, const double point[3]) {
  Place place = {.seed = octave ? random_branch(noise->seed, (uint64_t)octave) : noise->seed};
  for (int k = 0; k < 3; k++) {
    /* A period must hold a whole number of cells. The shift keeps the octaves' zeros apart. */
    double period = noise->period[k], cells = period > 0 ? round(period * frequency) : 0,
           shift = octave ? hash_unit(place.seed, k) : 0;
    place_axis(&place, k, point[k] * (period > 0 ? cells / period : frequency) + shift, cells);
  }
  return place;
}

static double folded(const Noise *noise, double value) {
  double crest = 1 - fabs(value);
  return noise->ridged ? 2 * crest * crest - 1 : value;
}

double noise_fractal(const Noise *noise, const double point[3]) {
  double sum = 0, total = 0, frequency = 1, strength = 1;
  for (int octave = 0; octave < noise->octaves; octave++) {
    Place place = octave_place(noise, octave, frequency, point);
    sum += strength * folded(noise, gradient_at(&place));
    total += strength;
    frequency *= noise->lacunarity;
    strength *= noise->gain;
  }
  return total > 0 ? sum / total : 0;
}

/* Along x, a cell's noise is a blend of two straight lines, one from the corners at each end. */
static void end_line(const Place *place, int end, double *slope, double *offset) {
  *slope = *offset = 0;
  for (int corner = 0; corner < 4; corner++) {
    const int step[3] = {end, corner & 1, corner >> 1};
    uint64_t hash = corner_hash(place, step);
    double along = hash_unit(hash, 0) - 0.5, weight = 2 / sqrt(3), rise = 0, square = 1e-30 + along * along;
    for (int k = 1; k < 3; k++) {
      double across = hash_unit(hash, k) - 0.5, fade = fade_of(place->within[k]);
      weight *= step[k] ? fade : 1 - fade;
      rise += across * (place->within[k] - step[k]);
      square += across * across;
    }
    weight /= sqrt(square);
    *slope += weight * along;
    *offset += weight * (rise - end * along);
  }
}

void noise_fractal_row(const Noise *noise, const double first[3], double step, int count, float *values) {
  double total = 0, frequency = 1, strength = 1;
  for (int i = 0; i < count; i++) values[i] = 0;
  for (int octave = 0; octave < noise->octaves; octave++) {
    Place place = octave_place(noise, octave, frequency, first);
    const double period = noise->period[0], start = (double)place.cell[0] + place.within[0];
    const double stride = step * (period > 0 ? (double)place.period[0] / period : frequency);
    double slopes[2] = {0}, offsets[2] = {0}, left = NAN;
    total += strength;
    const double share = strength / total; /* of a running mean */
    for (int i = 0; i < count; i++) {
      double at = start + i * stride, x = at - left;
      if (!(x >= 0 && x < 1)) {
        place_axis(&place, 0, at, (double)place.period[0]);
        for (int end = 0; end < 2; end++) end_line(&place, end, &slopes[end], &offsets[end]);
        left = (double)place.cell[0];
        x = place.within[0];
      }
      double fade = fade_of(x);
      double value = (1 - fade) * (slopes[0] * x + offsets[0]) + fade * (slopes[1] * x + offsets[1]);
      values[i] += (float)((folded(noise, value) - values[i]) * share);
    }
    frequency *= noise->lacunarity;
    strength *= noise->gain;
  }
}

static void cell_visit(const Place *place, const int step[3], NoiseCell *found) {
  double least = 0, square = 0;
  for (int k = 0; k < 3; k++) {
    double gap = step[k] > 0 ? step[k] - place->within[k] : step[k] < 0 ? place->within[k] - step[k] - 1 : 0;
    least += gap * gap;
  }
  if (least >= found->second) return;
  uint64_t hash = corner_hash(place, step);
  for (int k = 0; k < 3; k++) {
    double offset = step[k] + hash_unit(hash, k) - place->within[k];
    square += offset * offset;
  }
  if (square < found->nearest)
    *found = (NoiseCell){square, found->nearest, (uint32_t)random_mix(hash)};
  else if (square < found->second)
    found->second = square;
}

/* Looks two cubes each way, since one can miss the second nearest point. Near ones go first, which
 * rules out most of the rest. Distances are squared until the end. */
NoiseCell noise_cellular(const Noise *noise, const double point[3]) {
  static const int steps[] = {0, -1, 1, -2, 2};
  Place place = place_of(noise, point);
  NoiseCell found = {INFINITY, INFINITY, 0};
  for (int i = 0; i < 125; i++)
    cell_visit(&place, (int[]){steps[i % 5], steps[i / 5 % 5], steps[i / 25]}, &found);
  return (NoiseCell){sqrt(found.nearest), sqrt(found.second), found.id};
}

typedef float Floats __attribute__((vector_size(16)));
typedef int Ints __attribute__((vector_size(16)));

/* Along one line of v, a column of the lattice comes down to a slope and a level. */
static void tile_octave(uint64_t seed, const NoiseRun *run, int columns, int rows, float strength,
                        float *sums) {
  const double x = run->u * columns + hash_unit(seed, 0), y = run->v * rows + hash_unit(seed, 1);
  const float start = (float)(x - (int)x), step = (float)(run->step * columns), up = (float)(y - (int)y),
              upper = strength * (float)fade_of(up), lower = strength - upper;
  const uint64_t low = seed + ((uint64_t)((int)y % rows) << 32),
                 high = seed + ((uint64_t)(((int)y + 1) % rows) << 32);
  float slopes[NOISE_MAX_RUN + 8] = {0}, levels[NOISE_MAX_RUN + 8] = {0};
  const int spanned = (int)(start + step * (float)(run->count - 1)) + 2;
  for (int i = 0, column = (int)x % columns; i < spanned;
       i++, column = column + 1 < columns ? column + 1 : 0) {
    const uint64_t a = random_mix(low + (uint64_t)column), b = random_mix(high + (uint64_t)column);
    slopes[i] = (float)(lower * (hash_unit(a, 0) - 0.5) + upper * (hash_unit(b, 0) - 0.5));
    levels[i] = (float)(lower * (hash_unit(a, 1) - 0.5) * up + upper * (hash_unit(b, 1) - 0.5) * (up - 1));
  }
  for (int i = 0; i < run->count; i += 4) {
    const Floats at = start + step * ((float)i + (Floats){0, 1, 2, 3});
    const Ints cell = __builtin_convertvector(at, Ints);
    const Floats t = at - __builtin_convertvector(cell, Floats);
#define GATHER(from) ((Floats){(from)[cell[0]], (from)[cell[1]], (from)[cell[2]], (from)[cell[3]]})
    const Floats left = GATHER(slopes) * t + GATHER(levels),
                 right = GATHER(slopes + 1) * (t - 1) + GATHER(levels + 1);
    const Floats value = left + (right - left) * t * t * t * (t * (6 * t - 15) + 10);
    for (int k = 0; k < 4; k++) sums[i + k] += value[k];
  }
}

void noise_tile(uint64_t seed, const NoiseRun *run, int columns, int rows, int octaves,
                float values[NOISE_MAX_RUN]) {
  memset(values, 0, sizeof(float[NOISE_MAX_RUN]));
  float strength = 2.5F;
  for (; octaves > 0 && run->step * columns <= 1; octaves--, columns *= 2, rows *= 2, strength /= 2)
    tile_octave(random_bits(&seed), run, columns, rows, strength, values);
}
