#include "base/pointer_map.h"

#include "base/memory.h"

#include <stdint.h>

static PointerSlot *slot_of(const PointerMap *map, const void *key) {
  size_t i = (size_t)(((uint64_t)(uintptr_t)key * 0x9e3779b97f4a7c15U) >> 32);
  for (;; i++) {
    PointerSlot *slot = &map->slots[i & (map->capacity - 1)];
    if (!slot->key || slot->key == key) return slot;
  }
}

void *pointer_map_get(const PointerMap *map, const void *key) {
  return map->count > 0 ? slot_of(map, key)->value : NULL;
}

bool pointer_map_put(PointerMap *map, const void *key, void *value) {
  if (2 * map->count >= map->capacity) {
    PointerMap grown = {NULL, map->count, MAX(2 * map->capacity, 16)};
    grown.slots = memory_zeroed(grown.capacity, sizeof *grown.slots);
    if (!grown.slots) return false;
    for (size_t i = 0; i < map->capacity; i++)
      if (map->slots[i].key) *slot_of(&grown, map->slots[i].key) = map->slots[i];
    free(map->slots);
    *map = grown;
  }
  PointerSlot *slot = slot_of(map, key);
  map->count += !slot->key;
  *slot = (PointerSlot){key, value};
  return true;
}
