/* Lays a tile's colours over the background, encodes them, and writes them in the target's own format. */
#include "render/kernels/common.h"

INLINE Rgba finish(const Shading *shading, Rgba color) {
  vfloat behind = 1 - color.alpha;
  vec3 sum = add3((vec3){color.red, color.green, color.blue}, scale3(splat3(shading->background), behind));
  sum = (vec3){saturate(sum.x), saturate(sum.y), saturate(sum.z)};
  if (shading->linear) sum = (vec3){srgb_encode(sum.x), srgb_encode(sum.y), srgb_encode(sum.z)};
  return (Rgba){sum.x, sum.y, sum.z, splat(1)};
}

INLINE vint to_byte(vfloat value) { return truncate_to_int(value * 255 + 0.5F); }

INLINE vint pack(Rgba color) {
  return to_byte(color.red) | to_byte(color.green) << 8 | to_byte(color.blue) << 16 |
         to_byte(color.alpha) << 24;
}

static void image_put(Image *image, int x, int y, const Rgba *color, int lane) {
  size_t index = (size_t)y * (size_t)image->cols + (size_t)x;
  image->data[index] =
      (FPixel){{MIN(color->red[lane], 1), MIN(color->green[lane], 1), MIN(color->blue[lane], 1)}};
  image->alpha[index] = color->alpha[lane];
}

INLINE unsigned char *frame_at(const OrreryFrame *frame, int x, int y) {
  return frame->pixels + ((size_t)y * (size_t)frame->width + (size_t)x) * (size_t)frame->channels;
}

/* Writes no byte past the row's end, which may be another thread's. */
INLINE void store_row(unsigned char *to, const int32_t *pixels, int width, int channels) {
  if (channels == 4) {
    memcpy(to, pixels, 4 * (size_t)width);
    return;
  }
  unsigned char packed[3 * TILE + LANES];
  UNROLL
  for (size_t x = 0; x < TILE; x += LANES) {
    vint rgb = drop_alpha(*(const vint *)&pixels[x]);
    bool last = x + LANES == TILE;
    if (width == TILE)
      memcpy(to + 3 * x, &rgb, last ? 3 * sizeof rgb / 4 : sizeof rgb);
    else
      memcpy(packed + 3 * x, &rgb, sizeof rgb);
  }
  if (width < TILE) memcpy(to, packed, 3 * (size_t)width);
}

void KERNEL(fill_background)(const Pass *pass, Rect pixels) {
  const Rgba color = finish(pass->shading, (Rgba){0});
  const OrreryFrame *frame = pass->target.frame;
  if (!frame) {
    for (int y = pixels.top; y <= pixels.bottom; y++)
      for (int x = pixels.left; x <= pixels.right; x++) image_put(pass->target.image, x, y, &color, 0);
    return;
  }
  alignas(CACHE_LINE) int32_t row[TILE];
  for (int x = 0; x < TILE; x += LANES) *(vint *)&row[x] = pack(color);
  for (int x = pixels.left; x <= pixels.right; x += TILE)
    store_row(frame_at(frame, x, pixels.top), row, MIN(TILE, pixels.right + 1 - x), frame->channels);
  size_t bytes = (size_t)(pixels.right + 1 - pixels.left) * (size_t)frame->channels;
  for (int y = pixels.top + 1; y <= pixels.bottom; y++)
    memcpy(frame_at(frame, pixels.left, y), frame_at(frame, pixels.left, pixels.top), bytes);
}

INLINE bool block_covered(const Tile *tile, int x, int y) {
  return x >= tile->used.left && x <= tile->used.right && y >= tile->used.top && y <= tile->used.bottom &&
         tile->covered[block_at(x, y)];
}

static void output_image(const Tile *tile) {
  const Rect whole = {0, 0, tile->width - 1, tile->height - 1};
  EACH_BLOCK (left, top, whole) {
    Rgba color =
        block_covered(tile, left, top) ? ((const Rgba *)tile->colors)[block_at(left, top)] : (Rgba){0};
    color = finish(tile->pass->shading, color);
    for (int lane = 0; lane < LANES; lane++) {
      int x = left + lane % BLOCK_WIDTH, y = top + lane / BLOCK_WIDTH;
      if (x < tile->width && y < tile->height)
        image_put(tile->pass->target.image, tile->left + x, tile->top + y, &color, lane);
    }
  }
}

static void output_frame(const Tile *tile) {
  const Shading *shading = tile->pass->shading;
  const OrreryFrame frame = *tile->pass->target.frame;
  const vint background = pack(finish(shading, (Rgba){0}));
  /* All the blocks first: a row read straight after its quads were written would stall on them. */
  alignas(CACHE_LINE) int32_t rows[TILE][TILE];
  const Rect whole = {0, 0, TILE - 1, tile->height - 1};
  EACH_BLOCK (x, y, whole) {
    vint pixels = background;
    if (block_covered(tile, x, y))
      pixels = pack(finish(shading, ((const Rgba *)tile->colors)[block_at(x, y)]));
    store_quads(&rows[y][x], sizeof rows[0], (vfloat)pixels);
  }
  for (int y = 0; y < tile->height; y++)
    store_row(frame_at(&frame, tile->left, tile->top + y), rows[y], tile->width, frame.channels);
}

void KERNEL(output)(const Tile *tile) {
  if (tile->pass->target.frame)
    output_frame(tile);
  else if (tile->pass->target.keeps_contents)
    KERNEL(overlay)(tile);
  else
    output_image(tile);
}
