#ifndef ORRERY_IMAGE_FRAME_H
#define ORRERY_IMAGE_FRAME_H

#include "orrery.h"

static inline size_t frame_row_bytes(const OrreryFrame *frame) {
  return (size_t)frame->width * (size_t)frame->channels;
}

/* Clamps and rounds to nearest; NaN becomes 0. Where the sizes differ, only the shared corner is written. */
void frame_from_image(const Image *image, const OrreryFrame *frame);

#endif
