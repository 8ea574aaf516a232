#include "bind/classic.h"

const char *const bind_light_types[] = {"none", "ambient", "direct", "point", "spot", NULL};

static const BindField properties[] = {
    {"type", BIND_ENUM(bind_light_types), offsetof(Light, type), 0},
    {"color", &bind_color_kind, offsetof(Light, color), 0},
    {"direction", &bind_direction_kind, offsetof(Light, direction), 0},
    {"position", &bind_place_kind, offsetof(Light, position), 0},
    {"cutoff", &bind_float_kind, offsetof(Light, cutoff), 0},
    {"sharpness", &bind_float_kind, offsetof(Light, sharpness), 0},
    {0},
};

static void init(void *light) { light_init(light); }

Light bind_light(lua_State *L, int index, const char *what) {
  if (!lua_istable(L, index)) return *(Light *)bind_object(L, index, what, &bind_light_type);
  Light light;
  light_init(&light);
  bind_fields(L, index, what, properties, &light);
  return light;
}

static void read_light(lua_State *L, int index, const char *what, const BindKind *kind, void *to) {
  (void)kind;
  *(Light *)to = bind_light(L, index, what);
}

static void push_light(lua_State *L, const BindKind *kind, const void *from) {
  (void)kind;
  Light light = *(const Light *)from;
  *(Light *)bind_new(L, &bind_light_type) = light;
}

const BindKind bind_light_kind = {.read = read_light, .push = push_light};

static const luaL_Reg methods[] = {
    {"copy", bind_copy},
    {NULL, NULL},
};

const BindType bind_light_type = {
    .name = "Light",
    .size = sizeof(Light),
    .functions = (const luaL_Reg[]){{"Light", bind_construct}, {NULL, NULL}},
    .methods = methods,
    .operators = bind_struct_operators,
    .properties = properties,
    .init = init,
};
