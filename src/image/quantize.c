#include "base/error.h"
#include "base/memory.h"
#include "image/frame.h"
#include "image/palette.h"

static Color color_of(uint32_t packed) {
  return (Color){
      {(float)(packed >> 16) / 255, (float)(packed >> 8 & 255) / 255, (float)(packed & 255) / 255}};
}

/* Floyd and Steinberg's shares, along rows that alternate in direction. `errors` holds two rows and their
 * ends. */
static void diffuse(Image *image, const OrreryFrame *frame, const Palette *palette, float (*errors)[3]) {
  const int stride = image->cols + 2;
  for (int y = 0; y < image->rows; y++) {
    float(*here)[3] = errors + y % 2 * stride + 1, (*below)[3] = errors + (y + 1) % 2 * stride + 1;
    memset(below - 1, 0, (size_t)stride * sizeof *below);
    for (int step = y % 2 ? -1 : 1, x = y % 2 ? image->cols - 1 : 0; x >= 0 && x < image->cols; x += step) {
      const unsigned char *pixel = &frame->pixels[4 * ((size_t)y * (size_t)image->cols + (size_t)x)];
      float wanted[3];
      for (int k = 0; k < 3; k++) wanted[k] = fminf(fmaxf((float)pixel[k] + here[x][k], -128), 383);
      Color color = color_of(palette->colors[palette_nearest(palette, wanted)]);
      image_setColor(image, y, x, color);
      for (int k = 0; k < 3 && pixel[3] >= 128; k++) {
        float sixteenth = (wanted[k] - color.c[k] * 255) / 16;
        here[x + step][k] += 7 * sixteenth;
        below[x - step][k] += 3 * sixteenth;
        below[x][k] += 5 * sixteenth;
        below[x + step][k] += sixteenth;
      }
    }
  }
}

int image_quantize(Image *image, int colors, OrreryDither dither, Color *chosen) {
  if (colors < 1 || colors > ORRERY_MAX_PALETTE)
    return FAIL("the number of colours must be from 1 to %d, not %d", ORRERY_MAX_PALETTE, colors);
  size_t pixels = (size_t)image->rows * (size_t)image->cols;
  OrreryFrame frame = {image->cols, image->rows, 4, memory_allocate(pixels, 4)};
  float(*errors)[3] = memory_zeroed(2 * ((size_t)image->cols + 2), sizeof *errors);
  Histogram *histogram = histogram_create();
  Palette palette = {0};
  if (frame.pixels && errors && histogram) {
    frame_from_image(image, &frame);
    histogram_add(histogram, &frame);
    palette_choose(&palette, histogram, colors);
  }
  int count = palette.count;
  if (count > 0 && dither == OrreryDitherDiffusion) diffuse(image, &frame, &palette, errors);
  for (size_t i = 0; count > 0 && dither != OrreryDitherDiffusion && i < pixels; i++) {
    int x = (int)(i % (size_t)image->cols), y = (int)(i / (size_t)image->cols);
    image_setColor(image, y, x,
                   color_of(palette.colors[palette_map(&palette, pixel_color(&frame.pixels[4 * i]), x, y,
                                                       dither == OrreryDitherOrdered)]));
  }
  for (int i = 0; chosen && i < count; i++) chosen[i] = color_of(palette.colors[i]);
  palette_free(&palette);
  histogram_delete(histogram);
  free(errors);
  free(frame.pixels);
  return count;
}
