/* The Lua library that is compiled into the program and the module. */
#ifndef ORRERY_BIND_LIBRARY_H
#define ORRERY_BIND_LIBRARY_H

#include <lua.h>
#include <stddef.h>

/* The library's chunk names start with this, which tells its stack frames from the user's. */
#define LIBRARY_CHUNK_PREFIX "=[orrery] "

typedef struct {
  const char *name; /* as given to require; NULL ends the list */
  const unsigned char *source;
  size_t size;
} LibraryModule;

/* Written by scripts/embed.lua. */
extern const LibraryModule library_modules[];
extern const LibraryModule library_page[]; /* named by their paths under page/ */

/* Lets require find the library. A module is compiled only when it is first required. */
void library_preload(lua_State *L);

/* Cancels the frame that is being drawn, if there is one. Safe in a signal handler. */
void library_interrupt(void);

__attribute__((visibility("default"))) int luaopen_orrery(lua_State *L);

#endif
