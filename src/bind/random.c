#include "bind/random.h"

#include "math/random.h"

extern const BindType bind_random_type;

static lua_Integer read_whole(lua_State *L, int index, const char *what) {
  int whole = 0;
  lua_Integer value = lua_type(L, index) == LUA_TNUMBER ? lua_tointegerx(L, index, &whole) : 0;
  if (!whole) bind_expected(L, index, what, "a whole number");
  return value;
}

static void read_seed(lua_State *L, int index, const char *what, const BindKind *kind, void *to) {
  (void)kind;
  *(uint64_t *)to = (uint64_t)read_whole(L, index, what);
}

const BindKind bind_seed_kind = {.read = read_seed};

static Random *self(lua_State *L) { return bind_self(L, &bind_random_type); }

static int l_new(lua_State *L) {
  Random seed = lua_isnoneornil(L, 1) ? 0 : (Random)read_whole(L, 1, "seed");
  *(Random *)bind_new(L, &bind_random_type) = seed;
  return 1;
}

static double between(Random *random, double low, double high) {
  double share = random_unit(random);
  return low == high ? low : low * (1 - share) + high * share;
}

static int l_number(lua_State *L) {
  Random *random = self(L);
  bool both = !lua_isnoneornil(L, 3);
  double low = both ? bind_number(L, 2, "low") : 0, high = bind_number_or(L, both ? 3 : 2, "high", 1);
  lua_pushnumber(L, between(random, low, high));
  return 1;
}

static int l_integer(lua_State *L) {
  Random *random = self(L);
  bool both = !lua_isnoneornil(L, 3);
  lua_Integer low = both ? read_whole(L, 2, "low") : 1, high = read_whole(L, both ? 3 : 2, "high");
  if (high < low) bind_error(L, "high must be at least %lld, not %lld", (long long)low, (long long)high);
  uint64_t value = (uint64_t)low + random_up_to(random, (uint64_t)high - (uint64_t)low);
  lua_pushinteger(L, (lua_Integer)value);
  return 1;
}

static int l_normal(lua_State *L) {
  Random *random = self(L);
  double mean = bind_number_or(L, 2, "mean", 0), deviation = bind_number_or(L, 3, "deviation", 1);
  lua_pushnumber(L, mean + deviation * random_normal(random));
  return 1;
}

static double read_weight(lua_State *L, size_t item) {
  double weight = lua_rawgeti(L, 3, (lua_Integer)item + 1) == LUA_TNUMBER ? lua_tonumber(L, -1) : -1;
  if (!(weight >= 0 && weight <= 1e100)) bind_bad_item(L, "weights", item, "a number from 0 to 1e100");
  lua_pop(L, 1);
  return weight;
}

static size_t pick_weighted(lua_State *L, Random *random, size_t count) {
  size_t given = bind_list(L, 3, "weights"), picked = 0;
  if (given != count) bind_error(L, "weights has %zu items, but list has %zu", given, count);
  double total = 0;
  for (size_t i = 0; i < count; i++) total += read_weight(L, i);
  if (total == 0) bind_error(L, "weights are all 0");
  double left = total * random_unit(random);
  for (size_t i = 0; i < count && left >= 0; i++) {
    double weight = read_weight(L, i);
    if (weight > 0) picked = i;
    left -= weight;
  }
  return picked;
}

static int l_choice(lua_State *L) {
  Random *random = self(L);
  size_t count = bind_list(L, 2, "list");
  if (count == 0) bind_error(L, "list is empty");
  size_t picked = lua_isnoneornil(L, 3) ? random_up_to(random, count - 1) : pick_weighted(L, random, count);
  lua_rawgeti(L, 2, (lua_Integer)picked + 1);
  return 1;
}

static int l_shuffle(lua_State *L) {
  Random *random = self(L);
  size_t count = bind_list(L, 2, "list");
  lua_settop(L, 2);
  lua_newtable(L);
  for (size_t i = 0; i < count; i++) {
    lua_Integer place = (lua_Integer)random_up_to(random, i) + 1;
    lua_rawgeti(L, 3, place);
    lua_rawseti(L, 3, (lua_Integer)i + 1);
    lua_rawgeti(L, 2, (lua_Integer)i + 1);
    lua_rawseti(L, 3, place);
  }
  return 1;
}

static int l_direction(lua_State *L) {
  Vector direction = {{0}};
  random_direction(self(L), direction.val);
  return bind_return_vector(L, direction);
}

static int l_inBox(lua_State *L) {
  Random *random = self(L);
  Point point = bind_point(L, 2, "min"), max = bind_point(L, 3, "max");
  for (int k = 0; k < 3; k++) point.val[k] = between(random, point.val[k], max.val[k]);
  return bind_return_point(L, point);
}

const BindType bind_random_type = {
    .name = "Random",
    .size = sizeof(Random),
    .functions = (const luaL_Reg[]){{"random", l_new}, {NULL, NULL}},
    .methods = (const luaL_Reg[]){{"number", l_number},
                                  {"integer", l_integer},
                                  {"normal", l_normal},
                                  {"choice", l_choice},
                                  {"shuffle", l_shuffle},
                                  {"direction", l_direction},
                                  {"inBox", l_inBox},
                                  {NULL, NULL}},
};
