#include "render/shading.h"

#include "base/error.h"

/* A highlight under 2^-14 is less than a quarter of the darkest sRGB step. */
static const double FAINTEST_HIGHLIGHT_LOG2 = -14;

static void color_to_working(float *to, const Color *from, bool linear) {
  for (int k = 0; k < 3; k++) {
    double value = from->c[k];
    if (linear) value = value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
    to[k] = (float)value;
  }
}

/* Neighbouring styles mostly differ in one colour, and decoding is the costly part. */
static void color_convert(float *to, const Color *from, const Color *before, bool linear) {
  if (!before || from->c[0] != before->c[0] || from->c[1] != before->c[1] || from->c[2] != before->c[2])
    color_to_working(to, from, linear);
}

static bool prepare_paints(Shading *shading, const DrawList *list) {
  if (!ARRAY_RESERVE(shading->paints, list->styles.count)) return false;
  Paint paint = {0};
  const OrreryMaterial *before = NULL;
  for (size_t i = 0; i < list->styles.count; i++) {
    const OrreryMaterial *material = &list->styles.items[i].material;
    color_convert(paint.body, &material->color, before ? &before->color : NULL, shading->linear);
    color_convert(paint.specular, &material->specular, before ? &before->specular : NULL, shading->linear);
    color_convert(paint.emission, &material->emission, before ? &before->emission : NULL, shading->linear);
    color_convert(paint.foreground, &list->styles.items[i].foreground,
                  before ? &list->styles.items[i - 1].foreground : NULL, shading->linear);
    if (!before || material->shininess != before->shininess) {
      paint.shininess = material->shininess;
      paint.highlight_floor =
          paint.shininess > 0 ? (float)exp2(2 * FAINTEST_HIGHLIGHT_LOG2 / paint.shininess) : -1;
    }
    shading->paints.items[i] = paint;
    before = material;
  }
  return true;
}

static bool add_light(Shading *shading, const Light *light, const Projection *projection) {
  Lamp lamp = {.type = light->type, .cutoff = light->cutoff, .sharpness = light->sharpness};
  color_to_working(lamp.color, &light->color, shading->linear);
  Vector travel = light->direction;
  vector_normalize(&travel);
  for (int k = 0; k < 3; k++) {
    if (light->type == LightAmbient) shading->ambient[k] += lamp.color[k];
    lamp.position[k] = (float)(light->position.val[k] - projection->origin[k]);
    lamp.towards[k] = (float)-travel.val[k];
  }
  if (light->type != LightDirect && light->type != LightPoint && light->type != LightSpot) return true;
  if (shading->lamp_count == MAX_LIGHTS) return FAIL("a scene holds at most %d lights", MAX_LIGHTS);
  shading->lamps[shading->lamp_count++] = lamp;
  return true;
}

static bool prepare(Shading *shading, const Lighting *lighting, const DrawList *list,
                    const Projection *projection) {
  shading->z_shift = (float)projection->z_shift;
  for (int k = 0; k < 3; k++) {
    for (int c = 0; c < 3; c++) shading->inverse[k][c] = (float)projection->inverse[k][c];
    shading->ambient[k] = 0;
  }
  shading->lamp_count = 0;
  for (int i = 0; lighting && i < MIN(lighting->nLights, MAX_LIGHTS); i++)
    if (!add_light(shading, &lighting->light[i], projection)) return false;
  return prepare_paints(shading, list);
}

bool shading_prepare(Shading *shading, const OrreryScene *scene, const DrawList *list,
                     const Projection *projection) {
  shading->linear = scene->linear;
  shading->classic = false;
  color_to_working(shading->background, &scene->background, scene->linear);
  shading->background[3] = 1;
  for (int k = 0; k < 3; k++)
    shading->viewer[k] = projection->perspective ? 0 : (float)-projection->inverse[k][2];
  shading->viewer[3] = projection->perspective;
  if (!prepare(shading, scene->lighting, list, projection)) return false;
  for (size_t i = 0; i < list->lights.count; i++)
    if (!add_light(shading, &list->lights.items[i], projection)) return false;
  return true;
}

/* A module's own lights count only once module_parseLighting() has put them in the Lighting. */
bool shading_prepare_classic(Shading *shading, const Lighting *lighting, const Point *viewer,
                             const DrawList *list, const Projection *projection) {
  shading->linear = false;
  shading->classic = true;
  for (int k = 0; k < 3; k++) shading->viewer[k] = (float)(viewer->val[k] - projection->origin[k]);
  shading->viewer[3] = 1;
  return prepare(shading, lighting, list, projection);
}
