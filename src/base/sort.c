#include "base/sort.h"

enum { FEWEST_FOR_RADIX = 48 };

static void insertion_sort(uint64_t *items, size_t count) {
  for (size_t i = 1; i < count; i++) {
    uint64_t item = items[i];
    size_t j = i;
    for (; j > 0 && items[j - 1] >> 32 > item >> 32; j--) items[j] = items[j - 1];
    items[j] = item;
  }
}

uint64_t *sort_by_key(uint64_t *items, uint64_t *spare, size_t count) {
  if (count < FEWEST_FOR_RADIX) {
    insertion_sort(items, count);
    return items;
  }
  uint32_t starts[4][256] = {{0}};
  for (size_t i = 0; i < count; i++)
    for (int digit = 0; digit < 4; digit++) starts[digit][items[i] >> (32 + 8 * digit) & 255]++;
  for (int digit = 0; digit < 4; digit++) {
    int shift = 32 + 8 * digit;
    uint32_t *start = starts[digit], total = 0;
    if (start[items[0] >> shift & 255] == count) continue;
    for (int value = 0; value < 256; value++) {
      uint32_t size = start[value];
      start[value] = total;
      total += size;
    }
    for (size_t i = 0; i < count; i++) spare[start[items[i] >> shift & 255]++] = items[i];
    uint64_t *sorted = spare;
    spare = items;
    items = sorted;
  }
  return items;
}
