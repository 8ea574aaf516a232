#include "image/frame.h"

#include "base/memory.h"

/* Halves round up, exactly as in the renderer's output, so a frame is the same by either way. */
static unsigned char byte_from_unit(float value) {
  return (unsigned char)(255 * MIN(MAX(value, 0.0F), 1.0F) + 0.5F);
}

void frame_from_image(const Image *image, const OrreryFrame *frame) {
  int rows = MIN(image->rows, frame->height), cols = MIN(image->cols, frame->width);
  for (int r = 0; r < rows; r++) {
    unsigned char *out = frame->pixels + (size_t)r * frame_row_bytes(frame);
    size_t at = (size_t)r * (size_t)image->cols;
    for (int c = 0; c < cols; c++, at++) {
      for (int band = 0; band < 3; band++) *out++ = byte_from_unit(image->data[at].rgb[band]);
      if (frame->channels == 4) *out++ = byte_from_unit(image->alpha[at]);
    }
  }
}
