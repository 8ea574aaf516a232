/* The formats of a single picture. Encoders keep no state, so any number of threads may run them. */
#ifndef ORRERY_IMAGE_ENCODER_H
#define ORRERY_IMAGE_ENCODER_H

#include "base/output.h"
#include "image/frame.h"

typedef bool FrameEncoder(const OrreryFrame *frame, const Output *output);

bool png_encode(const OrreryFrame *frame, const Output *output);
/* Binary PPM, which has no place for alpha. */
bool ppm_encode(const OrreryFrame *frame, const Output *output);

/* By the path's extension, in any letter case. The failure's message lists the known ones. */
FrameEncoder *encoder_for_path(const char *path);
/* The file appears whole or not at all. */
bool encoder_save(FrameEncoder *encode, const OrreryFrame *frame, const char *path);

#endif
