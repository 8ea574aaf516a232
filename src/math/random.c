#include "math/random.h"

#include <math.h>

uint64_t random_up_to(Random *random, uint64_t most) {
  uint64_t mask = most, value;
  for (int shift = 1; shift < 64; shift *= 2) mask |= mask >> shift;
  do value = random_bits(random) & mask;
  while (value > most);
  return value;
}

/* C libraries differ in the last bit of log(). This is the series of 2 atanh((m - 1) / (m + 1)). */
static double portable_log(double x) {
  int exponent;
  double mantissa = frexp(x, &exponent), z = (mantissa - 1) / (mantissa + 1), sum = 0;
  for (int n = 35; n > 0; n -= 2) sum = sum * z * z + 1.0 / n;
  return 2 * z * sum + exponent * 0.6931471805599453;
}

/* Returns the square of the point's distance from the centre. */
static double point_in_disc(Random *random, double *x, double *y) {
  for (;;) {
    *x = 2 * random_unit(random) - 1;
    *y = 2 * random_unit(random) - 1;
    double square = *x * *x + *y * *y;
    if (square > 0 && square < 1) return square;
  }
}

/* Marsaglia's polar method. */
double random_normal(Random *random) {
  double x, y, square = point_in_disc(random, &x, &y);
  return x * sqrt(fmax(-2 * portable_log(square) / square, 0));
}

void random_direction(Random *random, double direction[3]) {
  double x, y, square = point_in_disc(random, &x, &y), scale = 2 * sqrt(1 - square);
  direction[0] = x * scale;
  direction[1] = y * scale;
  direction[2] = 1 - 2 * square;
}
