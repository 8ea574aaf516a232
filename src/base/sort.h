#ifndef ORRERY_BASE_SORT_H
#define ORRERY_BASE_SORT_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Sorts by the upper 32 bits, keeping the order of equal keys. spare has room for count items. Returns
 * whichever of the two arrays holds the result. */
uint64_t *sort_by_key(uint64_t *items, uint64_t *spare, size_t count);

/* A key that sorts as the number does. */
static inline uint32_t sort_key_of_float(float value) {
  uint32_t bits;
  memcpy(&bits, &value, sizeof bits);
  return bits >> 31 ? ~bits : bits | 0x80000000U;
}

#endif
