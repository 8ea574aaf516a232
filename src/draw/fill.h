/* The two scalar polygon fills. They share no code with the renderer, and so serve as its oracle. */
#ifndef ORRERY_DRAW_FILL_H
#define ORRERY_DRAW_FILL_H

#include "draw/fragment.h"

enum { FILL_MAX_ATTRIBUTES = 9, FILL_SMALL = 16 };

/* Everything that is linear on the screen. */
enum {
  FILL_X,
  FILL_Y,
  FILL_WEIGHT,
  FILL_WEIGHTED_Z,
  FILL_ATTRIBUTES,
  FILL_VALUES = FILL_ATTRIBUTES + FILL_MAX_ATTRIBUTES
};

typedef struct {
  double values[FILL_VALUES];
  int32_t x, y; /* in subpixels */
} FillCorner;

/* The colour at a pixel, from its z and its perspective-correct attributes. */
typedef Color FillShader(const void *context, double z, const double *attributes);

typedef struct {
  const Point *points;
  int count;
  bool z_buffer;
  Color color; /* without a shader */
  FillShader *shader;
  const void *context;
  const double *attributes; /* attribute_count for each point */
  int attribute_count;
} Fill;

void fill_scanline(const Fill *fill, Image *image);

/* A polygon's corners, clipped and snapped. */
typedef struct {
  FillCorner *corners;
  size_t count;
  bool use_depth;
  FillCorner small[FILL_SMALL];
} FillRing;

/* Leaves no corners if there is nothing to draw. Call fill_ring_free() in any case. */
void fill_ring_prepare(FillRing *ring, const Fill *fill);
void fill_ring_free(FillRing *ring);

/* The first pixel whose centre is at or after a subpixel. */
static inline int pixel_from(int32_t subpixel) { return (subpixel + SUBPIXELS / 2 - 1) >> SUBPIXEL_BITS; }

#endif
