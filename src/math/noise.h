/* Noise in three dimensions, with features about one unit across. A point that is not finite counts as 0. */
#ifndef ORRERY_MATH_NOISE_H
#define ORRERY_MATH_NOISE_H

#include <stdbool.h>
#include <stdint.h>

enum { NOISE_MAX_OCTAVES = 16 };

typedef struct {
  uint64_t seed;
  int period[3]; /* it repeats after this many units along each axis; 0 for never */
  /* The rest are for fractal noise. */
  int octaves;
  double lacunarity, gain; /* each octave's frequency and strength, over those of the one before */
  bool ridged;
} Noise;

#define NOISE_DEFAULTS ((Noise){.octaves = 4, .lacunarity = 2, .gain = 0.5})

typedef struct {
  double nearest, second; /* distances to the scattered points, of which each unit cube has one */
  uint32_t id;            /* of the nearest */
} NoiseCell;

/* From -1 to 1, and 0 where all coordinates are whole. */
double noise_gradient(const Noise *noise, const double point[3]);
/* From -1 to 1. */
double noise_fractal(const Noise *noise, const double point[3]);
/* The same at `count` points that are `step` apart along x, and much faster. */
void noise_fractal_row(const Noise *noise, const double first[3], double step, int count, float *values);
NoiseCell noise_cellular(const Noise *noise, const double point[3]);

enum { NOISE_MAX_RUN = 256 };

/* Evenly spaced places along u, which starts from 0 to 2. v is from 0 to 1. */
typedef struct {
  double u, v, step;
  int count;
} NoiseRun;

/* Flat fractal noise with a period of 1, quick enough to fill pictures. The first octave has that many cells,
 * and those finer than the step are left out. Values are mostly from -1 to 1. */
void noise_tile(uint64_t seed, const NoiseRun *run, int columns, int rows, int octaves,
                float values[NOISE_MAX_RUN]);

#endif
