/* A struct of floats for each lane, read field by field. */
#ifndef ORRERY_RENDER_KERNELS_ROWS_H
#define ORRERY_RENDER_KERNELS_ROWS_H

#include "render/kernels/vector_math.h"

#include <stdalign.h>

typedef struct {
  const float *first;
  bool uniform; /* every lane's row is at `first`, as inside a large triangle, so fields are just broadcast */
  const uint32_t *offsets; /* otherwise: in floats from there */
} Rows;

typedef struct {
  alignas(4 * LANES) uint32_t of[LANES];
} Offsets;

INLINE Rows rows_uniform(const void *row) { return (Rows){row, true, NULL}; }

/* Loading an offset back from memory is one instruction. The empty asm keeps the compiler from taking each
 * out of the vector instead, which is three or four. */
INLINE Rows rows_at(const void *array, vint offsets, Offsets *room) {
  *(vint *)room->of = offsets;
  __asm__("" : "+m"(*room));
  return (Rows){array, false, room->of};
}

INLINE void broadcast_fields(const float *first, vfloat fields[4]) {
  UNROLL
  for (int k = 0; k < 4; k++) {
    int32_t bits;
    memcpy(&bits, &first[k], sizeof bits);
    fields[k] = (vfloat)splat_int(bits);
  }
}

INLINE void rows_load(const Rows *rows, int offset, vfloat fields[4]) {
  if (rows->uniform) {
    broadcast_fields(rows->first + offset, fields);
    return;
  }
  /* Sixteen offsets do not fit the registers, and reading them afresh beats the spills of trying. */
  const uint32_t *offsets = rows->offsets;
  if (LANES > 8) __asm__ volatile("" : "+r"(offsets));
  load_fields(rows->first + offset, offsets, fields);
}

INLINE vec3 rows_load3(const Rows *rows, int offset) {
  vfloat fields[4];
  rows_load(rows, offset, fields);
  return (vec3){fields[0], fields[1], fields[2]};
}

INLINE bool is_uniform(vint value) { return all(equal_int(value, splat_int(value[0]))); }

#endif
