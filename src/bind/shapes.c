/* Every box, sphere and cylinder is a scaled unit shape. Those are cached, so a script can make its shapes
 * afresh in each frame, at any sizes, without building a mesh. */
#include "mesh/shapes.h"
#include "bind/bind.h"

#include <float.h>

#define UNIT_SHAPES "orrery.unitShapes"

/* An outline of n segments is off by r (1 - cos(180 / n)): under half a pixel for a circle 1080 across. */
enum { DEFAULT_SEGMENTS = 80, CACHE_SLOTS = 127 };

typedef enum { SHAPE_BOX, SHAPE_SPHERE, SHAPE_CYLINDER, SHAPE_COUNT } Shape;

typedef struct {
  double radius, height;
  int segments;
} RoundOptions;

static OrreryMesh *unit_mesh(Shape shape, int segments) {
  if (shape == SHAPE_BOX) return mesh_box(1, 1, 1);
  return shape == SHAPE_SPHERE ? mesh_sphere(1, segments) : mesh_cylinder(1, 1, segments);
}

/* The cache has a fixed number of slots: cache[slot] is a Model, and cache[-slot] says which. */
static void push_unit_shape(lua_State *L, Shape shape, int segments) {
  int key = segments * SHAPE_COUNT + (int)shape + 1, slot = key % CACHE_SLOTS + 1;
  luaL_getsubtable(L, LUA_REGISTRYINDEX, UNIT_SHAPES);
  int cache = lua_gettop(L);
  lua_rawgeti(L, cache, -slot);
  lua_rawgeti(L, cache, slot);
  if (lua_tointeger(L, -2) == key) return;
  Module **model = bind_new_model(L);
  bind_return_mesh(L, model, unit_mesh(shape, segments));
  lua_pushnil(L);
  lua_rawseti(L, cache, -slot);
  lua_pushvalue(L, -1);
  lua_rawseti(L, cache, slot);
  lua_pushinteger(L, key);
  lua_rawseti(L, cache, -slot);
}

static int return_shape(lua_State *L, Shape shape, int segments, Vector size) {
  Matrix matrix;
  matrix_identity(&matrix);
  matrix_scale(&matrix, size.val[0], size.val[1], size.val[2]);
  push_unit_shape(L, shape, segments);
  Module **slot = bind_new_model(L);
  return bind_return_model(L, slot, orrery_modelTransform(bind_model(L, -2, "shape"), &matrix), 0);
}

static void read_size(lua_State *L, int index, const char *what, const BindKind *kind, void *to) {
  (void)kind;
  Vector *size = to;
  if (lua_type(L, index) == LUA_TNUMBER) {
    size->val[0] = size->val[1] = size->val[2] = bind_number_in(L, index, what, 0, DBL_MAX);
  } else if (!bind_to_point(L, index, size) || size->val[0] < 0 || size->val[1] < 0 || size->val[2] < 0) {
    bind_expected(L, index, what, "a number or {x, y, z}, none below 0");
  }
}

#define LENGTH_FIELD(name)                                                                                   \
  { #name, BIND_RANGE(double, 0, DBL_MAX), offsetof(RoundOptions, name), 0 }
#define SEGMENTS_FIELD                                                                                       \
  { "segments", BIND_RANGE(int, MESH_MIN_SEGMENTS, MESH_MAX_SEGMENTS), offsetof(RoundOptions, segments), 0 }

static const BindField box_fields[] = {{"size", &(const BindKind){.read = read_size}, 0, 0}, {0}};
static const BindField sphere_fields[] = {LENGTH_FIELD(radius), SEGMENTS_FIELD, {0}};
static const BindField cylinder_fields[] = {LENGTH_FIELD(radius), LENGTH_FIELD(height), SEGMENTS_FIELD, {0}};

static int l_box(lua_State *L) {
  Vector size = {{1, 1, 1, 0}};
  bind_fields(L, 1, "the argument", box_fields, &size);
  return return_shape(L, SHAPE_BOX, 0, size);
}

static int return_round(lua_State *L, Shape shape, const BindField *fields) {
  RoundOptions options = {.radius = 1, .height = 1, .segments = DEFAULT_SEGMENTS};
  bind_fields(L, 1, "the argument", fields, &options);
  double height = shape == SHAPE_SPHERE ? options.radius : options.height;
  return return_shape(L, shape, options.segments, (Vector){{options.radius, height, options.radius, 0}});
}

static int l_sphere(lua_State *L) { return return_round(L, SHAPE_SPHERE, sphere_fields); }
static int l_cylinder(lua_State *L) { return return_round(L, SHAPE_CYLINDER, cylinder_fields); }

const BindType bind_shapes_type = {
    .name = "shapes",
    .functions =
        (const luaL_Reg[]){{"box", l_box}, {"sphere", l_sphere}, {"cylinder", l_cylinder}, {NULL, NULL}},
};
