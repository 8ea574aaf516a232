#include "mesh/rows.h"

#include "base/memory.h"
#include "mesh/sites.h"

#include <string.h>

bool rows_number(const uint32_t *rows, size_t width, size_t count, uint32_t *numbers, size_t *distinct) {
  int bits = 4;
  while (((size_t)1 << bits) < count + count / 2) bits++;
  size_t mask = ((size_t)1 << bits) - 1;
  uint32_t *table = memory_zeroed(mask + 1, sizeof *table); /* row + 1 */
  if (!table) return false;
  *distinct = 0;
  for (size_t i = 0; i < count; i++) {
    const uint32_t *row = rows + width * i;
    uint64_t hash = 0;
    for (size_t k = 0; k < width; k++) hash = hash_triple(hash >> 32, (uint32_t)hash, row[k]);
    size_t slot = hash >> (64 - bits);
    while (table[slot] && memcmp(rows + width * (table[slot] - 1), row, width * sizeof *row) != 0)
      slot = (slot + 1) & mask;
    numbers[i] = table[slot] ? numbers[table[slot] - 1] : (uint32_t)(*distinct)++;
    if (!table[slot]) table[slot] = (uint32_t)i + 1;
  }
  free(table);
  return true;
}

uint32_t *row_add_floats(uint32_t *row, const float *values, size_t width) {
  for (size_t k = 0; k < width; k++) {
    float without_minus_zero = values[k] + 0.0F;
    memcpy(row++, &without_minus_zero, sizeof *row);
  }
  return row;
}
