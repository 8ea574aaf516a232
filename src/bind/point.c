#include "bind/coordinates.h"

int bind_return_point(lua_State *L, Point point) {
  *(Point *)bind_new(L, &bind_point_type) = point;
  return 1;
}

static int l_point(lua_State *L) { return bind_return_point(L, coordinates_read(L, 1)); }

const BindType bind_point_type = {
    .name = "Point",
    .size = sizeof(Point),
    .functions = (const luaL_Reg[]){{"Point", l_point}, {NULL, NULL}},
    .operators = coordinates_operators,
    .properties = coordinates_properties,
};
