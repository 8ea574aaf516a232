/* The sRGB transfer functions. Each inverts the other, outside 0 to 1 as well. */
#ifndef ORRERY_MATH_SRGB_H
#define ORRERY_MATH_SRGB_H

#include <math.h>

static inline double srgb_decode(double value) {
  return value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
}

static inline double srgb_encode(double light) {
  return light <= 0.04045 / 12.92 ? light * 12.92 : 1.055 * pow(light, 1 / 2.4) - 0.055;
}

#endif
