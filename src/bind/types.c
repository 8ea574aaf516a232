/* Userdata types. A metatable lives in the registry under the address of its BindType, and is hidden from
 * getmetatable so that a script can neither call __gc nor replace it. One byte after the object says
 * whether it is sealed.
 *
 * A script's finalizer can bring back an object whose own has run. So releasing an object swaps its metatable
 * for one that refuses everything: it is then of no type, and the live ones pay for no check. */
#include "bind/bind.h"

#include <limits.h>

/* Its address is the key under which the metatable of released objects holds their BindType. */
static const char released_key;

/* NULL unless the value has been released. */
static const BindType *released_type(lua_State *L, int index) {
  if (!lua_getmetatable(L, index)) return NULL;
  lua_rawgetp(L, -1, &released_key);
  const BindType *type = lua_touserdata(L, -1);
  lua_pop(L, 2);
  return type;
}

_Noreturn static void refuse_released(lua_State *L, const BindType *type) {
  bind_error(L, "the %s has been collected", type->name);
}

void bind_check_alive(lua_State *L, int index) {
  const BindType *type = released_type(L, index);
  if (type) refuse_released(L, type);
}

void *bind_new(lua_State *L, const BindType *type) {
  void *object = memset(lua_newuserdatauv(L, type->size + 1, type == &bind_array_type), 0, type->size + 1);
  lua_rawgetp(L, LUA_REGISTRYINDEX, type);
  lua_setmetatable(L, -2);
  return object;
}

void *bind_test(lua_State *L, int index, const BindType *type) {
  void *object = lua_touserdata(L, index);
  if (!object || !lua_getmetatable(L, index)) return NULL;
  lua_rawgetp(L, LUA_REGISTRYINDEX, type);
  bool same = lua_rawequal(L, -1, -2);
  lua_pop(L, 2);
  return same ? object : NULL;
}

void *bind_object(lua_State *L, int index, const char *what, const BindType *type) {
  void *object = bind_test(L, index, type);
  if (object) return object;
  bind_check_alive(L, index);
  char expected[64];
  (void)snprintf(expected, sizeof expected, "%s %s", strchr("AEIOU", type->name[0]) ? "an" : "a", type->name);
  bind_expected(L, index, what, expected);
}

void *bind_self(lua_State *L, const BindType *type) {
  orrery_clearError();
  return bind_object(L, 1, "self (call methods with a colon)", type);
}

const BindType *bind_own_type(lua_State *L) { return lua_touserdata(L, lua_upvalueindex(1)); }

static char *seal_of(lua_State *L, int index) {
  return (char *)lua_touserdata(L, index) + lua_rawlen(L, index) - 1;
}

void *bind_target(lua_State *L, int index, const char *what, const BindType *type) {
  void *object = bind_object(L, index, what, type);
  if (*seal_of(L, index))
    bind_error(L,
               "this %s was read from a property and cannot be changed; change a :copy() and assign that to "
               "the property",
               type == &bind_array_type ? "value" : type->name);
  return object;
}

void *bind_change(lua_State *L, const BindType *type) {
  bind_self(L, type);
  return bind_target(L, 1, "self", type);
}

void bind_push_part(lua_State *L, const BindKind *kind, const void *from) {
  kind->push(L, kind, from);
  if (lua_isuserdata(L, -1)) *seal_of(L, -1) = (char)(!bind_test(L, -1, &bind_array_type) || *seal_of(L, 1));
}

void bind_own(lua_State *L, int index, size_t bytes) {
  /* If it was released in the middle of the call that filled it, no finalizer will come again. */
  const BindType *released = released_type(L, index);
  if (released) {
    released->release(lua_touserdata(L, index));
    refuse_released(L, released);
  }
  bind_account(L, bytes);
}

void bind_account(lua_State *L, size_t bytes) {
  enum { BATCH_BYTES = 64 * 1024 };
  static _Thread_local size_t owed;
  owed += bytes;
  if (owed < BATCH_BYTES) return;
  size_t kilobytes = owed / 1024;
  owed = 0;
  if (lua_gc(L, LUA_GCISRUNNING) == 1) lua_gc(L, LUA_GCSTEP, kilobytes > INT_MAX ? INT_MAX : (int)kilobytes);
}

/* The metamethods below have two upvalues: the type, and a table. For this one that is the metatable of
 * released objects, and for the rest the methods. */
static int object_release(lua_State *L) {
  bind_own_type(L)->release(bind_self(L, bind_own_type(L)));
  lua_pushvalue(L, lua_upvalueindex(2));
  lua_setmetatable(L, 1);
  return 0;
}

static int object_refuse(lua_State *L) { refuse_released(L, bind_own_type(L)); }

static int object_get(lua_State *L) {
  lua_settop(L, 2);
  lua_pushvalue(L, 2);
  if (lua_rawget(L, lua_upvalueindex(2)) != LUA_TNIL) return 1;
  const BindType *type = bind_own_type(L);
  const BindField *field = bind_find_field(L, 2, type->properties);
  if (field) bind_push_part(L, field->kind, (char *)bind_self(L, type) + field->offset);
  return 1;
}

static int object_set(lua_State *L) {
  const BindType *type = bind_own_type(L);
  if (!type->properties)
    bind_error(L, "a %s %s", type->name,
               type == &bind_module_type ? "has no properties" : "cannot be changed");
  const BindField *field = bind_find_field(L, 2, type->properties);
  if (!field) {
    const char *noun = lua_pushfstring(L, "%s property", type->name);
    bind_push_field_names(L, type->properties);
    bind_unknown(L, 2, noun);
  }
  if (!field->kind->read) bind_error(L, "%s.%s cannot be set", type->name, field->name);
  char *object = bind_change(L, type);
  field->kind->read(L, 3, field->name, field->kind, object + field->offset);
  if (type->owned_bytes) bind_own(L, 1, lua_istable(L, 3) ? type->owned_bytes(object) : 0);
  return 0;
}

static void functions_add(lua_State *L, const BindType *type, int table, const luaL_Reg *list,
                          const char *owner, const char *separator) {
  for (; list && list->name; list++) {
    /* The upvalue also makes a distinct value of a C function that serves under several names. */
    lua_pushlightuserdata(L, (void *)type);
    lua_pushcclosure(L, list->func, 1);
    if (owner) bind_name_function(L, owner, separator, list->name);
    lua_setfield(L, table, list->name);
  }
}

static void metamethod_add(lua_State *L, const BindType *type, int table, const char *name,
                           lua_CFunction function) {
  lua_pushlightuserdata(L, (void *)type);
  lua_pushvalue(L, table);
  lua_pushcclosure(L, function, 2);
  lua_setfield(L, -2, name);
}

/* Pushes a metatable that has only its name, which it takes from the top of the stack. */
static void metatable_begin(lua_State *L) {
  lua_newtable(L);
  lua_pushvalue(L, -2);
  lua_setfield(L, -2, "__name");
  lua_insert(L, -2);
  lua_setfield(L, -2, "__metatable");
}

/* Adds __gc to the metatable on top of the stack. */
static void finalizer_add(lua_State *L, const BindType *type, int methods) {
  lua_pushfstring(L, "collected %s", type->name);
  metatable_begin(L);
  lua_pushlightuserdata(L, (void *)type);
  lua_rawsetp(L, -2, &released_key);
  metamethod_add(L, type, methods, "__index", object_refuse);
  metamethod_add(L, type, methods, "__newindex", object_refuse);
  for (const luaL_Reg *entry = type->operators; entry && entry->name; entry++)
    metamethod_add(L, type, methods, entry->name, object_refuse);
  lua_insert(L, -2);
  metamethod_add(L, type, lua_gettop(L) - 1, "__gc", object_release);
  lua_remove(L, -2);
}

static void metatable_create(lua_State *L, const BindType *type) {
  lua_newtable(L);
  int methods = lua_gettop(L);
  functions_add(L, type, methods, type->shared, type->name, ":");
  functions_add(L, type, methods, type->methods, type->hidden ? NULL : type->name, ":");
  lua_pushstring(L, type->name);
  metatable_begin(L);
  if (type->properties) {
    metamethod_add(L, type, methods, "__index", object_get);
  } else {
    lua_pushvalue(L, methods);
    lua_setfield(L, -2, "__index");
  }
  metamethod_add(L, type, methods, "__newindex", object_set);
  if (type->release) finalizer_add(L, type, methods);
  functions_add(L, type, methods + 1, type->operators, type->hidden ? NULL : type->name, " ");
  lua_rawsetp(L, LUA_REGISTRYINDEX, type);
  lua_pop(L, 1);
}

void bind_register(lua_State *L, const BindType *type, int public_table, int native_table) {
  functions_add(L, type, public_table, type->functions, "o", ".");
  functions_add(L, type, native_table, type->internals, NULL, NULL);
  /* Objects made before the library was required a second time must stay valid. */
  if (lua_rawgetp(L, LUA_REGISTRYINDEX, type) == LUA_TNIL && type->size) metatable_create(L, type);
  lua_pop(L, 1);
}
