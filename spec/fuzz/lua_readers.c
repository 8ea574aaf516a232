/* Drives the readers that are written in Lua. */
#include "bind/library.h"
#include "fuzz.h"

#include <lauxlib.h>
#include <lualib.h>
#include <stdint.h>

enum { COUNTERS = 1 << 14 };

/* libFuzzer counts these as coverage. Without them it would see the interpreter, and nothing of the script.
 */
__attribute__((section("__libfuzzer_extra_counters"))) static uint8_t steps[COUNTERS];
static unsigned previous_line;

static void count_step(lua_State *L, lua_Debug *place) {
  (void)L;
  unsigned line = (unsigned)place->currentline;
  steps[(previous_line * 331 + line) % COUNTERS]++;
  previous_line = line;
}

static lua_State *state_create(void) {
  lua_State *L = luaL_newstate();
  luaL_openlibs(L);
  library_preload(L);
  bool loaded = luaL_dofile(L, "../readers.lua") == LUA_OK;
  fuzz_require(loaded, lua_tostring(L, -1));
  lua_sethook(L, count_step, LUA_MASKLINE, 0);
  return L;
}

void fuzz_lua(const char *reader, const char *path) {
  static lua_State *L;
  if (!L) L = state_create();
  previous_line = 0;
  lua_settop(L, 1);
  lua_getfield(L, 1, reader);
  lua_pushstring(L, path);
  bool returned = lua_pcall(L, 1, 1, 0) == LUA_OK;
  fuzz_require(returned, luaL_tolstring(L, -1, NULL));
}
