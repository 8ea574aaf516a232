#include "image/encoder.h"

enum { BATCH_PIXELS = 8192 };

static bool write_without_alpha(const unsigned char *rgba, size_t count, const Output *output) {
  unsigned char rgb[3 * BATCH_PIXELS];
  while (count > 0) {
    size_t batch = count < BATCH_PIXELS ? count : BATCH_PIXELS;
    for (size_t i = 0; i < batch; i++, rgba += 4) memcpy(rgb + 3 * i, rgba, 3);
    if (!output_write(output, rgb, 3 * batch)) return false;
    count -= batch;
  }
  return true;
}

bool ppm_encode(const OrreryFrame *frame, const Output *output) {
  char header[40];
  int length = snprintf(header, sizeof header, "P6\n%d %d\n255\n", frame->width, frame->height);
  size_t count = (size_t)frame->width * (size_t)frame->height;
  if (!output_write(output, header, (size_t)length)) return false;
  if (frame->channels == 4) return write_without_alpha(frame->pixels, count, output);
  return output_write(output, frame->pixels, 3 * count);
}
