#include "bind/bind.h"

#include <float.h>

static const BindField properties[] = {
    {"r", &bind_float_kind, offsetof(Color, c[0]), 0},
    {"g", &bind_float_kind, offsetof(Color, c[1]), 0},
    {"b", &bind_float_kind, offsetof(Color, c[2]), 0},
    {0},
};

bool bind_to_color(lua_State *L, int index, Color *to) {
  if (lua_type(L, index) == LUA_TSTRING) return color_parse(to, lua_tostring(L, index));
  double channels[3];
  if (bind_to_numbers(L, index, 3, 3, channels)) {
    for (int i = 0; i < 3; i++) {
      if (fabs(channels[i]) > FLT_MAX) return false;
      to->c[i] = (float)channels[i];
    }
    return true;
  }
  const Color *given = bind_test(L, index, &bind_color_type);
  if (given) *to = *given;
  return given != NULL;
}

Color bind_color(lua_State *L, int index, const char *what) {
  Color color;
  if (!bind_to_color(L, index, &color))
    bind_expected(L, index, what, "a colour ({r, g, b}, \"#rrggbb\" or a CSS name)");
  return color;
}

int bind_return_color(lua_State *L, Color color) {
  *(Color *)bind_new(L, &bind_color_type) = color;
  return 1;
}

static int l_color(lua_State *L) {
  if (lua_gettop(L) == 1) return bind_return_color(L, bind_color(L, 1, "the argument"));
  Color color = {{0}};
  for (int i = 0; i < 3 && lua_gettop(L) > 0; i++)
    bind_read_float(L, i + 1, properties[i].name, &bind_float_kind, &color.c[i]);
  return bind_return_color(L, color);
}

static int l_equal(lua_State *L) {
  const Color *a = bind_test(L, 1, &bind_color_type), *b = bind_test(L, 2, &bind_color_type);
  lua_pushboolean(L, a && b && a->c[0] == b->c[0] && a->c[1] == b->c[1] && a->c[2] == b->c[2]);
  return 1;
}

static int l_text(lua_State *L) {
  const Color *color = bind_self(L, &bind_color_type);
  char text[64];
  (void)snprintf(text, sizeof text, "Color(%g, %g, %g)", color->c[0], color->c[1], color->c[2]);
  lua_pushstring(L, text);
  return 1;
}

const BindType bind_color_type = {
    .name = "Color",
    .size = sizeof(Color),
    .functions = (const luaL_Reg[]){{"Color", l_color}, {NULL, NULL}},
    .operators = (const luaL_Reg[]){{"__eq", l_equal}, {"__tostring", l_text}, {NULL, NULL}},
    .properties = properties,
};
