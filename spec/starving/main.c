/* usage: starving SCRIPT [ARG...]
 *
 * Runs a script with Orrery and a module "allocations", which makes the engine's allocations or Lua's fail.
 * The linker sends the engine's calls of malloc and its kin here, so the engine holds no code for the
 * purpose. The free lists of base/recycler.h are not started, which makes each block that they give an
 * allocation too. */
#include "bind/library.h"

#include <errno.h>
#include <lauxlib.h>
#include <lualib.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* These are the names that the linker's --wrap uses. */
#define REAL(name) __asm__("__real_" #name)
#define WRAP(name) __asm__("__wrap_" #name)

void *real_malloc(size_t size) REAL(malloc);
void *real_calloc(size_t count, size_t size) REAL(calloc);
void *real_realloc(void *block, size_t size) REAL(realloc);
void *real_aligned_alloc(size_t alignment, size_t size) REAL(aligned_alloc);
void real_free(void *block) REAL(free);

void *counted_malloc(size_t size) WRAP(malloc);
void *counted_calloc(size_t count, size_t size) WRAP(calloc);
void *counted_realloc(void *block, size_t size) WRAP(realloc);
void *counted_aligned_alloc(size_t alignment, size_t size) WRAP(aligned_alloc);
void counted_free(void *block) WRAP(free);

enum { MOST_LIVE = 1 << 16 };

typedef enum { ENGINE, INTERPRETER } Client;

/* A list and not a count, because the engine also frees blocks that the C library made. Addresses are kept
 * inverted, or a leak checker would find every block still in use. */
static uintptr_t live[MOST_LIVE];
static size_t live_count;
static Client starved;
static lua_Integer asked, first_refused, last_refused;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static void enter(void) { pthread_mutex_lock(&lock); }
static void leave(void) { pthread_mutex_unlock(&lock); }

static bool granted(Client client) {
  enter();
  bool refused = client == starved && ++asked >= first_refused && asked <= last_refused;
  leave();
  if (refused) errno = ENOMEM;
  return !refused;
}

static void *remember(void *block) {
  enter();
  if (live_count == MOST_LIVE) abort();
  if (block) live[live_count++] = ~(uintptr_t)block;
  leave();
  return block;
}

static void forget(const void *block) {
  enter();
  size_t at = block ? live_count : 0;
  while (at > 0 && live[at - 1] != ~(uintptr_t)block) at--;
  if (at > 0) live[at - 1] = live[--live_count];
  leave();
}

void *counted_malloc(size_t size) { return granted(ENGINE) ? remember(real_malloc(size)) : NULL; }

void *counted_calloc(size_t count, size_t size) {
  return granted(ENGINE) ? remember(real_calloc(count, size)) : NULL;
}

void *counted_aligned_alloc(size_t alignment, size_t size) {
  return granted(ENGINE) ? remember(real_aligned_alloc(alignment, size)) : NULL;
}

void *counted_realloc(void *block, size_t size) {
  if (!granted(ENGINE)) return NULL;
  forget(block);
  return remember(real_realloc(block, size));
}

void counted_free(void *block) {
  forget(block);
  real_free(block);
}

static void *allocate_for_lua(void *context, void *block, size_t old_size, size_t size) {
  (void)context;
  if (size > (block ? old_size : 0) && !granted(INTERPRETER)) return NULL;
  if (size > 0) return real_realloc(block, size);
  real_free(block);
  return NULL;
}

/* Returns how many allocations there have been since the last call. */
static lua_Integer refuse(Client client, lua_Integer first, lua_Integer last) {
  enter();
  lua_Integer count = asked;
  asked = 0;
  starved = client;
  first_refused = first;
  last_refused = last;
  leave();
  return count;
}

static void *call_work(void *state) {
  lua_State *L = state;
  lua_pushboolean(L, lua_pcall(L, 0, 1, 0) == LUA_OK);
  return NULL;
}

/* refusing(client, first, last, work): calls work while those allocations fail, counting from 1. Returns its
 * result or error, whether it succeeded, and how many it asked for. It has a thread to itself, so that what
 * the engine keeps for a thread is made and freed each time. */
static int l_refusing(lua_State *L) {
  pthread_t thread;
  static const char *const clients[] = {"engine", "Lua", NULL};
  lua_settop(L, 4);
  refuse((Client)luaL_checkoption(L, 1, NULL, clients), luaL_checkinteger(L, 2), luaL_checkinteger(L, 3));
  if (pthread_create(&thread, NULL, call_work, L) != 0 || pthread_join(thread, NULL) != 0) abort();
  lua_pushinteger(L, refuse(ENGINE, 0, 0));
  return 3;
}

static int l_live(lua_State *L) {
  enter();
  size_t count = live_count;
  leave();
  lua_pushinteger(L, (lua_Integer)count);
  return 1;
}

static int allocations_open(lua_State *L) {
  static const luaL_Reg functions[] = {{"refusing", l_refusing}, {"live", l_live}, {NULL, NULL}};
  luaL_newlib(L, functions);
  return 1;
}

int main(int argc, char **argv) {
  pthread_atfork(enter, leave, leave);
  lua_State *L = argc > 1 ? lua_newstate(allocate_for_lua, NULL) : NULL;
  if (!L) return EXIT_FAILURE;
  luaL_openlibs(L);
  library_preload(L);
  luaL_requiref(L, "allocations", allocations_open, false);
  bool failed = luaL_loadfile(L, argv[1]) != LUA_OK;
  for (int i = 2; !failed && i < argc; i++) lua_pushstring(L, argv[i]);
  failed = failed || lua_pcall(L, argc - 2, 0, 0) != LUA_OK;
  if (failed) (void)fprintf(stderr, "%s\n", luaL_tolstring(L, -1, NULL));
  lua_close(L);
  return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
