/* The renderer, for the Lua library, which has filled in a shot's defaults before it gets here. */
#include "base/clock.h"
#include "bind/classic.h"
#include "bind/sink.h"
#include "image/frame.h"

typedef struct {
  OrreryScene scene;
  Lighting lighting;
} Shot;

static const BindField camera_fields[] = {
    {"eye", &bind_point_kind, offsetof(OrreryCamera, eye), 0},
    {"target", &bind_point_kind, offsetof(OrreryCamera, target), 0},
    {"up", &bind_vector_kind, offsetof(OrreryCamera, up), 0},
    {"fov", &bind_double_kind, offsetof(OrreryCamera, fov), 0},
    {"height", &bind_double_kind, offsetof(OrreryCamera, height), 0},
    {"near", &bind_double_kind, offsetof(OrreryCamera, nearPlane), 0},
    {"far", &bind_double_kind, offsetof(OrreryCamera, farPlane), 0},
    {0},
};

static void read_model(lua_State *L, int index, const char *what, const BindKind *kind, void *to) {
  (void)kind;
  *(Module **)to = bind_model(L, index, what);
}

static void read_lights(lua_State *L, int index, const char *what, const BindKind *kind, void *to) {
  (void)kind;
  Lighting *lighting = to;
  size_t count = bind_list(L, index, what);
  if (count > MAX_LIGHTS) bind_error(L, "%s has more than %d lights", what, MAX_LIGHTS);
  lighting->nLights = (int)count;
  for (int i = 0; i < lighting->nLights; i++) {
    lua_rawgeti(L, index, i + 1);
    lighting->light[i] = bind_light(L, -1, "a light");
    lua_pop(L, 1);
  }
}

static void read_image(lua_State *L, int index, const char *what, const BindKind *kind, void *to) {
  (void)kind;
  *(const Image **)to = bind_object(L, index, what, &bind_image_type);
}

static const char *const background_kinds[] = {"color", "gradient", "image", "transparent", NULL};

static const BindField background_fields[] = {
    {"kind", BIND_ENUM(background_kinds), offsetof(OrreryBackground, kind), 0},
    {"color", &bind_color_kind, offsetof(OrreryBackground, color), 0},
    {"bottom", &bind_color_kind, offsetof(OrreryBackground, bottom), 0},
    {"image", &(const BindKind){.read = read_image}, offsetof(OrreryBackground, image), 0},
    {0},
};

static const BindField fog_fields[] = {
    {"color", &bind_color_kind, offsetof(OrreryFog, color), 0},
    {"near", &bind_double_kind, offsetof(OrreryFog, start), 0},
    {"far", &bind_double_kind, offsetof(OrreryFog, end), 0},
    {"density", &bind_double_kind, offsetof(OrreryFog, density), 0},
    {0},
};

typedef struct {
  BindKind kind;
  const BindField *fields;
} StructKind;

static void read_struct(lua_State *L, int index, const char *what, const BindKind *kind, void *to) {
  bind_fields(L, index, what, ((const StructKind *)kind)->fields, to);
}

#define STRUCT(fields) (&(const StructKind){{.read = read_struct}, fields}.kind)

enum { HAS_GROUND = 1, HAS_DEPTH_CUE = 2 };

static const BindField shot_fields[] = {
    {"model", &(const BindKind){.read = read_model}, offsetof(Shot, scene.model), 0},
    {"camera", STRUCT(camera_fields), offsetof(Shot, scene.camera), 0},
    {"lights", &(const BindKind){.read = read_lights}, offsetof(Shot, lighting), 0},
    {"background", STRUCT(background_fields), offsetof(Shot, scene.background), 0},
    {"fog", STRUCT(fog_fields), offsetof(Shot, scene.fog), 0},
    {"depthCue", &bind_double_kind, offsetof(Shot, scene.depthCueOffset), HAS_DEPTH_CUE},
    {"groundHeight", &bind_double_kind, offsetof(Shot, scene.groundHeight), HAS_GROUND},
    {"groundOpacity", &bind_double_kind, offsetof(Shot, scene.groundOpacity), 0},
    {"shadows", &bind_boolean_kind, offsetof(Shot, scene.shadows), 0},
    {"occlusion", &bind_boolean_kind, offsetof(Shot, scene.occlusion), 0},
    {"quality", &bind_double_kind, offsetof(Shot, scene.quality), 0},
    {"samples", BIND_RANGE(int, 1, 16), offsetof(Shot, scene.samples), 0},
    {"linear", &bind_boolean_kind, offsetof(Shot, scene.linear), 0},
    {0},
};

static OrreryRenderer *self(lua_State *L) {
  OrreryRenderer *renderer = *(OrreryRenderer **)bind_self(L, &bind_renderer_type);
  if (!renderer) bind_error(L, "the renderer has been collected");
  return renderer;
}

static void release(void *object) {
  OrreryRenderer **slot = (OrreryRenderer **)object;
  if (*slot) orrery_rendererDelete(*slot);
  *slot = NULL;
}

static int l_create(lua_State *L) {
  OrreryRenderer **slot = (OrreryRenderer **)bind_new(L, &bind_renderer_type);
  *slot = orrery_rendererCreate();
  bind_check(L, *slot != NULL);
  return 1;
}

static void draw_with_overlay(lua_State *L, Image *image, const OrreryScene *scene,
                              const OrreryFrame *frame) {
  bind_check(L, image_alloc(image, frame->height, frame->width) == 0 &&
                    orrery_renderImage(self(L), scene, image));
  bind_own(L, -1, bind_image_type.owned_bytes(image));
  lua_pushvalue(L, 4);
  lua_pushvalue(L, -2);
  lua_call(L, 1, 0);
  frame = sink_acquire(bind_sink(L, 3));
  bind_check(L, frame != NULL);
  frame_from_image(image, frame);
}

/* draw(shot, sink, overlay): fills the sink's buffer, and returns the seconds that took. The overlay, if
 * there is one, is called with the picture as an Image. */
static int l_draw(lua_State *L) {
  Image *image = lua_isnoneornil(L, 4) ? NULL : bind_new(L, &bind_image_type);
  Shot shot;
  orrery_sceneInit(&shot.scene);
  lighting_init(&shot.lighting);
  shot.scene.lighting = &shot.lighting;
  uint64_t given = bind_fields(L, 2, "shot", shot_fields, &shot);
  shot.scene.ground = given & HAS_GROUND;
  shot.scene.depthCue = given & HAS_DEPTH_CUE;
  if (!shot.scene.model) bind_error(L, "the shot has no model");
  const OrreryFrame *frame = sink_acquire(bind_sink(L, 3));
  bind_check(L, frame != NULL);
  double start = clock_seconds();
  if (image)
    draw_with_overlay(L, image, &shot.scene, frame);
  else
    bind_check(L, orrery_renderFrame(self(L), &shot.scene, frame));
  lua_pushnumber(L, clock_seconds() - start);
  return 1;
}

static void set_number(lua_State *L, const char *key, double value) {
  lua_pushnumber(L, value);
  lua_setfield(L, -2, key);
}

static int l_stats(lua_State *L) {
  OrreryStats stats = *orrery_rendererStats(self(L));
  lua_newtable(L);
  set_number(L, "flatten", stats.flattenSeconds);
  set_number(L, "shadow", stats.shadowSeconds);
  set_number(L, "occlusion", stats.occlusionSeconds);
  set_number(L, "geometry", stats.geometrySeconds);
  set_number(L, "visibility", stats.visibilitySeconds);
  set_number(L, "shading", stats.shadingSeconds);
  set_number(L, "instances", (double)stats.instances);
  set_number(L, "triangles", (double)stats.triangles);
  lua_pushstring(L, orrery_simd());
  lua_setfield(L, -2, "simd");
  return 1;
}

const BindType bind_renderer_type = {
    .name = "Renderer",
    .hidden = true,
    .size = sizeof(OrreryRenderer *),
    .internals = (const luaL_Reg[]){{"Renderer", l_create}, {NULL, NULL}},
    .methods = (const luaL_Reg[]){{"draw", l_draw}, {"stats", l_stats}, {NULL, NULL}},
    .release = release,
};
