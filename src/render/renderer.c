#include "render/renderer.h"
#include "base/clock.h"
#include "base/error.h"

void orrery_sceneInit(OrreryScene *scene) {
  *scene = (OrreryScene){
      .camera = {.eye = {{0, 0, 10, 1}}, .target = {{0, 0, 0, 1}}, .up = {{0, 1, 0, 0}}, .fov = 40},
      .samples = 4,
      .linear = true,
  };
}

OrreryRenderer *orrery_rendererCreate(void) {
  OrreryRenderer *renderer = memory_zeroed(1, sizeof *renderer);
  if (!renderer) return NULL;
  renderer->memory = pass_memory_create();
  if (renderer->memory) return renderer;
  free(renderer);
  return NULL;
}

void orrery_rendererDelete(OrreryRenderer *renderer) {
  if (!renderer) return;
  draw_list_free(&renderer->list);
  free(renderer->shading.paints.items);
  pass_memory_delete(renderer->memory);
  free(renderer);
}

const OrreryStats *orrery_rendererStats(const OrreryRenderer *renderer) { return &renderer->stats; }

static bool render(OrreryRenderer *renderer, const OrreryScene *scene, int width, int height, Target target) {
  if (width < 1 || height < 1 || width > ORRERY_MAX_SIDE || height > ORRERY_MAX_SIDE)
    return FAIL("cannot render %d x %d pixels: each side must be from 1 to %d", width, height,
                ORRERY_MAX_SIDE);
  if (scene->samples != 1 && scene->samples != 4 && scene->samples != 16)
    return FAIL("samples must be 1, 4 or 16, not %d", scene->samples);
  Pass pass = {
      width,           height, scene->samples, .list = &renderer->list, .shading = &renderer->shading,
      .target = target};
  double start = clock_seconds();
  if (!projection_from_camera(&pass.projection, &scene->camera, width, height) ||
      !draw_list_build(&renderer->list, scene->model, NULL, NULL) ||
      !shading_prepare(&renderer->shading, scene, &renderer->list, &pass.projection))
    return false;
  renderer->stats.flattenSeconds += clock_seconds() - start;
  renderer->stats.instances += renderer->list.instances.count;
  return pass_run(&pass, renderer->memory, &renderer->stats);
}

bool orrery_renderFrame(OrreryRenderer *renderer, const OrreryScene *scene, const OrreryFrame *frame) {
  if (!frame->pixels || (frame->channels != 3 && frame->channels != 4))
    return FAIL("a frame needs pixels of 3 or 4 channels");
  return render(renderer, scene, frame->width, frame->height, (Target){.frame = frame});
}

bool orrery_renderImage(OrreryRenderer *renderer, const OrreryScene *scene, Image *image) {
  if (!render(renderer, scene, image->cols, image->rows, (Target){.image = image})) return false;
  image_fillz(image, 1);
  return true;
}
