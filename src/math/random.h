/* SplitMix64 streams. Only integers and exactly rounded arithmetic are used, so every machine agrees. */
#ifndef ORRERY_MATH_RANDOM_H
#define ORRERY_MATH_RANDOM_H

#include <stdint.h>

/* Any value is a good seed. */
typedef uint64_t Random;

/* A hash: each bit of the result depends on every bit of the key. */
static inline uint64_t random_mix(uint64_t key) {
  key = (key ^ key >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
  key = (key ^ key >> 27) * UINT64_C(0x94D049BB133111EB);
  return key ^ key >> 31;
}

static inline uint64_t random_bits(Random *random) {
  return random_mix(*random += UINT64_C(0x9E3779B97F4A7C15));
}

/* The seed of the stream that belongs to one key of another stream. */
static inline Random random_branch(Random random, uint64_t key) {
  return random_bits(&random) + random_mix(key);
}

/* From 0 up to, but not including, 1. */
static inline double random_unit(Random *random) { return (double)(random_bits(random) >> 11) * 0x1p-53; }

/* From 0 to `most`, both included. */
uint64_t random_up_to(Random *random, uint64_t most);
/* With mean 0 and deviation 1. */
double random_normal(Random *random);
void random_direction(Random *random, double direction[3]);

#endif
