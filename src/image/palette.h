/* Chooses a few colours to stand for many, and maps pixels to them. Colours are packed as 0xRRGGBB. */
#ifndef ORRERY_IMAGE_PALETTE_H
#define ORRERY_IMAGE_PALETTE_H

#include "orrery.h"

/* How often each colour has been seen. Its size does not depend on how many pixels that was. */
typedef struct Histogram Histogram;

Histogram *histogram_create(void);
void histogram_delete(Histogram *histogram);
/* Pixels whose alpha is under half are left out. */
void histogram_add(Histogram *histogram, const OrreryFrame *frame);

typedef struct {
  int count;
  uint32_t *colors;    /* in order of green */
  struct Blend *cache; /* of recent choices */
} Palette;

/* At most `wanted` colours, and at least one. If there are no more than that, they are kept exactly. */
bool palette_choose(Palette *palette, const Histogram *histogram, int wanted);
void palette_free(Palette *palette);

int palette_nearest(const Palette *palette, const float rgb[3]);

/* A colour as the nearest entry, and a share, out of 64, of the entry beyond it. */
typedef struct Blend {
  uint32_t key; /* the colour + 1 */
  uint16_t nearest, beyond;
  uint8_t share;
} Blend;

enum { PALETTE_CACHE_BITS = 17 };

Blend palette_blend(const Palette *palette, uint32_t color);

static inline uint32_t pixel_color(const unsigned char *pixel) {
  return (uint32_t)pixel[0] << 16 | (uint32_t)pixel[1] << 8 | pixel[2];
}

/* The entry for a pixel. The dither is fixed to the picture, so it stays still in an animation. */
static inline int palette_map(Palette *palette, uint32_t color, int x, int y, bool dither) {
  static const uint8_t order[4][4] = {{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}};
  Blend *blend = &palette->cache[color * 0x9e3779b1U >> (32 - PALETTE_CACHE_BITS)];
  if (blend->key != color + 1) *blend = palette_blend(palette, color);
  return dither && 4 * order[y & 3][x & 3] + order[y >> 2 & 1][x >> 2 & 1] / 4 < blend->share
             ? blend->beyond
             : blend->nearest;
}

#endif
