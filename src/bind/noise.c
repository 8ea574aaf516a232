#include "math/noise.h"
#include "bind/random.h"

enum { LONGEST_PERIOD = 1 << 20 };

static void read_period(lua_State *L, int index, const char *what, const BindKind *kind, void *to) {
  (void)kind;
  double values[3];
  if (lua_type(L, index) == LUA_TNUMBER)
    values[0] = values[1] = values[2] = bind_integer(L, index, what, 0, LONGEST_PERIOD);
  else if (!bind_to_numbers(L, index, 3, 3, values))
    bind_expected(L, index, what, "a whole number or {x, y, z}");
  for (int k = 0; k < 3; k++) {
    if (values[k] < 0 || values[k] > LONGEST_PERIOD || values[k] != floor(values[k]))
      bind_error(L, "%s must hold whole numbers from 0 to %d, not %g", what, LONGEST_PERIOD, values[k]);
    ((int *)to)[k] = (int)values[k];
  }
}

static const BindKind period_kind = {.read = read_period};
static const BindField fractal_fields[] = {
    {"octaves", BIND_RANGE(int, 1, NOISE_MAX_OCTAVES), offsetof(Noise, octaves), 0},
    {"lacunarity", BIND_RANGE(double, 1, 16), offsetof(Noise, lacunarity), 0},
    {"gain", BIND_RANGE(double, 0, 16), offsetof(Noise, gain), 0},
    {"ridged", &bind_boolean_kind, offsetof(Noise, ridged), 0},
    {"seed", &bind_seed_kind, offsetof(Noise, seed), 0},
    {"period", &period_kind, offsetof(Noise, period), 0},
    {0}};
static const BindField *const plain_fields = &fractal_fields[4];

/* A point, or up to three coordinates; then a seed or options. */
static Noise read_arguments(lua_State *L, const BindField *fields, Point *point) {
  static const char *const names[] = {"x", "y", "z"};
  Noise noise = NOISE_DEFAULTS;
  int next = 1;
  *point = (Point){{0}};
  if (lua_type(L, 1) != LUA_TNUMBER)
    *point = bind_point(L, next++, "the point");
  else
    for (; next <= 3 && !lua_isnone(L, next) && !lua_istable(L, next); next++)
      point->val[next - 1] = bind_number(L, next, names[next - 1]);
  if (lua_type(L, next) == LUA_TNUMBER)
    bind_seed_kind.read(L, next, "seed", &bind_seed_kind, &noise.seed);
  else if (!lua_isnoneornil(L, next))
    bind_fields(L, next, "options", fields, &noise);
  return noise;
}

static int l_gradient(lua_State *L) {
  Point point;
  Noise noise = read_arguments(L, plain_fields, &point);
  lua_pushnumber(L, noise_gradient(&noise, point.val));
  return 1;
}

static int l_fractal(lua_State *L) {
  Point point;
  Noise noise = read_arguments(L, fractal_fields, &point);
  lua_pushnumber(L, noise_fractal(&noise, point.val));
  return 1;
}

static int l_cellular(lua_State *L) {
  Point point;
  Noise noise = read_arguments(L, plain_fields, &point);
  NoiseCell cell = noise_cellular(&noise, point.val);
  lua_pushnumber(L, cell.nearest);
  lua_pushnumber(L, cell.second);
  lua_pushinteger(L, cell.id);
  return 3;
}

const BindType bind_noise_type = {
    .name = "noise",
    .internals = (const luaL_Reg[]){{"noise.gradient", l_gradient},
                                    {"noise.fractal", l_fractal},
                                    {"noise.cellular", l_cellular},
                                    {NULL, NULL}},
};
