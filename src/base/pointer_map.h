/* A hash table from pointers to pointers. All zeros is empty; free(map.slots) ends it. */
#ifndef ORRERY_BASE_POINTER_MAP_H
#define ORRERY_BASE_POINTER_MAP_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
  const void *key;
  void *value;
} PointerSlot;

typedef struct {
  PointerSlot *slots;
  size_t count, capacity;
} PointerMap;

/* NULL if the key is absent. */
void *pointer_map_get(const PointerMap *map, const void *key);
bool pointer_map_put(PointerMap *map, const void *key, void *value);

#endif
