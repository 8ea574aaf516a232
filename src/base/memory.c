#include "base/memory.h"

#include "base/error.h"

#include <stdint.h>

/* Never 0, so that NULL always means failure. An overflow becomes a size that is refused. */
static size_t byte_count(size_t count, size_t size) {
  size_t bytes;
  if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX / 2) return PTRDIFF_MAX / 2;
  return MAX(bytes, 1);
}

static void *checked(void *block) {
  if (!block) error_set("out of memory");
  return block;
}

void *memory_allocate(size_t count, size_t size) { return checked(malloc(byte_count(count, size))); }

void *memory_zeroed(size_t count, size_t size) { return checked(calloc(1, byte_count(count, size))); }

void *memory_aligned(size_t count, size_t size) {
  size_t lines = (byte_count(count, size) + CACHE_LINE - 1) / CACHE_LINE;
  return checked(aligned_alloc(CACHE_LINE, lines * CACHE_LINE));
}

void *memory_copy(const void *from, size_t count, size_t size) {
  void *block = memory_allocate(count, size);
  if (block && count > 0) memcpy(block, from, count * size);
  return block;
}

void *memory_resize(void *block, size_t count, size_t size) {
  return checked(realloc(block, byte_count(count, size)));
}

bool array_grow(void *items_address, size_t *capacity, size_t needed, size_t size) {
  size_t grown = MAX(needed, MAX(*capacity + *capacity / 2, 16));
  void *items;
  memcpy(&items, items_address, sizeof items);
  items = memory_resize(items, grown, size);
  if (!items) return false;
  memcpy(items_address, &items, sizeof items);
  *capacity = grown;
  return true;
}
