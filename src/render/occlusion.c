#include "render/occlusion.h"

#include "base/pool.h"
#include "render/kernels.h"

/* The taps reach this share of the picture's size, so the look does not depend on the model's units. */
static const double RADIUS_SHARE = 0.05;
static const double GOLDEN_ANGLE = 2.399963229728653;

enum { TEXELS_IN_VIEW = 720, ROWS_PER_JOB = 8, WIDEST_VECTOR = 16 };

typedef struct {
  const OcclusionMap *map;
  const Pass *view;
  const Kernels *kernels;
} Stage;

/* A spiral, in opposite pairs. It is dense near the middle, since near surfaces hide the most sky. */
static void place_taps(OcclusionMap *map, double radius, double quality) {
  int pairs = (int)lrint(MAX_OCCLUSION_TAPS / 2.0 * quality * quality);
  map->tap_count = 0;
  for (int i = 0; i < MAX(pairs, 8); i++) {
    double length = 1 + (radius - 1) * pow((i + 0.5) / MAX(pairs, 8), 1.4);
    int x = (int)lrint(length * cos(i * GOLDEN_ANGLE)), y = (int)lrint(length * sin(i * GOLDEN_ANGLE));
    float squared = (float)(x * x + y * y);
    for (int sign = -1; sign <= 1; sign += 2)
      map->taps[map->tap_count++] = (OcclusionTap){sign * (y * (int)map->stride + x), (float)(sign * x),
                                                   (float)(sign * y), squared, sqrtf(squared)};
  }
}

static void fill_borders(Occlusion *occlusion, size_t border, size_t rows) {
  const OcclusionMap *map = &occlusion->map;
  for (size_t row = 0; row < rows; row++) {
    bool inside = row >= border && row < border + (size_t)map->height;
    for (size_t column = 0; column < map->stride; column++) {
      if (inside && column == border) column += (size_t)map->width;
      occlusion->depths.items[row * map->stride + column] = DEPTH_UNKNOWN;
      occlusion->texels.items[row * map->stride + column] = (OcclusionTexel){1, DEPTH_UNKNOWN};
    }
  }
}

static bool occlude_rows(void *context, size_t job, int worker) {
  (void)worker;
  const Stage *stage = context;
  for (int row = (int)job * ROWS_PER_JOB; row < MIN(((int)job + 1) * ROWS_PER_JOB, stage->map->height); row++)
    stage->kernels->occlude_row(stage->map, row);
  return pass_goes_on(stage->view);
}

bool occlusion_draw(Occlusion *occlusion, const Pass *view, double quality, PassMemory *memory) {
  OcclusionMap *map = &occlusion->map;
  double size = sqrt((double)view->width * view->height);
  map->step = MAX(1, (int)(size / (TEXELS_IN_VIEW * quality) + 0.7));
  map->width = (view->width + map->step - 1) / map->step;
  map->height = (view->height + map->step - 1) / map->step;
  map->perspective = view->projection.perspective;
  map->texels_per_unit = (float)(1 / (projection_pixel_size(&view->projection) * map->step));
  double radius = fmax(2, RADIUS_SHARE * size / map->step);
  map->reach = (float)(1.5 * radius);

  size_t border = (size_t)radius + 2, rows = (size_t)map->height + 2 * border;
  map->stride = (size_t)map->width + 2 * border + WIDEST_VECTOR;
  if (!ARRAY_RESERVE(occlusion->depths, rows * map->stride) ||
      !ARRAY_RESERVE(occlusion->texels, rows * map->stride))
    return false;
  map->depths = occlusion->depths.items + border * map->stride + border;
  map->texels = occlusion->texels.items + border * map->stride + border;
  fill_borders(occlusion, border, rows);
  place_taps(map, radius, quality);

  Pass pass = {map->width,
               map->height,
               1,
               view->projection,
               view->list,
               .cancelled = view->cancelled,
               .target = {TARGET_DEPTHS, .texels = map->depths, .stride = map->stride}};
  for (int c = 0; c < 4; c++)
    for (int r = 0; r < 2; r++) pass.projection.rows[r][c] /= map->step;
  size_t jobs = (size_t)(map->height + ROWS_PER_JOB - 1) / ROWS_PER_JOB;
  return pass_run(&pass, memory, NULL) &&
         pool_run(orrery_threads(), jobs, occlude_rows, &(Stage){map, view, kernels_current()});
}

void occlusion_free(Occlusion *occlusion) {
  free(occlusion->depths.items);
  free(occlusion->texels.items);
}
