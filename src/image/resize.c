/* Each pixel of the result is a weighted sum of source rows, then of columns. An axis that shrinks weights a
 * source pixel by how much of it is covered; one that grows uses the Catmull-Rom cubic, whose overshoot is
 * clamped to the values that it mixed, so edges gain no halo. Sums are of colour times alpha. */
#include "base/error.h"
#include "base/memory.h"
#include "base/pool.h"
#include "orrery.h"

#include <float.h>

typedef struct {
  float v[4];
} Premultiplied;

typedef struct {
  int first, count;
  const float *weights;
} Taps;

typedef struct {
  Taps *taps; /* for each pixel of the result */
  float *weights;
} Axis;

typedef struct {
  const Image *from;
  Image *to;
  Axis down, across;
  Premultiplied *rows; /* one for each worker */
} Resize;

static double cubic_weight(double x) {
  x = fabs(x);
  return x < 1 ? (1.5 * x - 2.5) * x * x + 1 : x < 2 ? ((2.5 - 0.5 * x) * x - 4) * x + 2 : 0;
}

/* `step` is the source pixels to each pixel of the result. The two are centred on each other. */
static bool axis_build(Axis *axis, int from, int to, double step) {
  size_t most = (size_t)step + 4;
  axis->taps = memory_allocate((size_t)to, sizeof(Taps));
  axis->weights = memory_allocate((size_t)to * most, sizeof(float));
  if (!axis->taps || !axis->weights) return false;
  for (int i = 0; i < to; i++) {
    double centre = from / 2.0 + (i + 0.5 - to / 2.0) * step, reach = step > 1 ? step / 2 : 1.5, total = 0;
    int first = MAX((int)floor(centre - reach), 0), end = MIN((int)ceil(centre + reach), from);
    float *weights = axis->weights + (size_t)i * most;
    for (int j = first; j < end; j++) {
      double covered = fmin(j + 1, centre + reach) - fmax(j, centre - reach);
      weights[j - first] = (float)(step > 1 ? covered : cubic_weight(j + 0.5 - centre));
      total += weights[j - first];
    }
    for (int j = first; j < end; j++) weights[j - first] = (float)(weights[j - first] / total);
    axis->taps[i] = (Taps){first, end - first, weights};
  }
  return true;
}

typedef struct {
  Premultiplied sum, low, high;
} Mix;

static const Mix empty_mix = {
    {{0}}, {{FLT_MAX, FLT_MAX, FLT_MAX, FLT_MAX}}, {{-FLT_MAX, -FLT_MAX, -FLT_MAX, -FLT_MAX}}};

static inline void mix_add(Mix *mix, Premultiplied pixel, float weight) {
  for (int k = 0; k < 4; k++) {
    mix->sum.v[k] += weight * pixel.v[k];
    mix->low.v[k] = MIN(mix->low.v[k], pixel.v[k]);
    mix->high.v[k] = MAX(mix->high.v[k], pixel.v[k]);
  }
}

static inline Premultiplied mix_result(Mix mix) {
  for (int k = 0; k < 4; k++) mix.sum.v[k] = MIN(MAX(mix.sum.v[k], mix.low.v[k]), mix.high.v[k]);
  return mix.sum;
}

static bool row_resize(void *context, size_t row, int worker) {
  const Resize *resize = context;
  const Image *from = resize->from;
  Image *to = resize->to;
  Premultiplied *mixed = resize->rows + (size_t)worker * (size_t)from->cols;
  Taps down = resize->down.taps[row];
  for (int col = 0; col < from->cols; col++) {
    Mix mix = empty_mix;
    for (int j = 0; j < down.count; j++) {
      size_t at = (size_t)(down.first + j) * (size_t)from->cols + (size_t)col;
      const float *rgb = from->data[at].rgb, alpha = from->alpha[at];
      mix_add(&mix, (Premultiplied){{rgb[0] * alpha, rgb[1] * alpha, rgb[2] * alpha, alpha}},
              down.weights[j]);
    }
    mixed[col] = mix_result(mix);
  }
  for (int col = 0; col < to->cols; col++) {
    Taps across = resize->across.taps[col];
    Mix mix = empty_mix;
    for (int j = 0; j < across.count; j++) mix_add(&mix, mixed[across.first + j], across.weights[j]);
    Premultiplied pixel = mix_result(mix);
    size_t at = row * (size_t)to->cols + (size_t)col;
    to->alpha[at] = pixel.v[3];
    for (int k = 0; k < 3; k++) to->data[at].rgb[k] = pixel.v[3] > 0 ? pixel.v[k] / pixel.v[3] : 0;
  }
  return true;
}

Image *image_resize(const Image *src, int rows, int cols, OrreryFit fit) {
  if (src->rows < 1 || src->cols < 1 || rows < 1 || cols < 1) {
    error_set("cannot resize from or to an image with no pixels");
    return NULL;
  }
  double down = (double)src->rows / rows, across = (double)src->cols / cols;
  if (fit == OrreryFitCover) down = across = fmin(down, across);
  int workers = orrery_threads();
  Resize resize = {.from = src, .to = image_create(rows, cols)};
  if (!resize.to) return NULL;
  resize.to->maxval = src->maxval;
  resize.rows = memory_allocate((size_t)workers * (size_t)src->cols, sizeof(Premultiplied));
  bool ok = resize.rows && axis_build(&resize.down, src->rows, rows, down) &&
            axis_build(&resize.across, src->cols, cols, across) &&
            pool_run(workers, (size_t)rows, row_resize, &resize);
  free(resize.rows);
  free(resize.down.taps);
  free(resize.down.weights);
  free(resize.across.taps);
  free(resize.across.weights);
  if (ok) return resize.to;
  image_free(resize.to);
  return NULL;
}
