/* A struct of floats for each lane, read field by field. */
#ifndef ORRERY_RENDER_KERNELS_ROWS_H
#define ORRERY_RENDER_KERNELS_ROWS_H

#include "render/kernels/vector_math.h"

#include <stdalign.h>

typedef struct {
  bool uniform; /* every lane has row 0, as is usual inside a large triangle, so fields are just broadcast */
  const float *row[LANES];
} Rows;

INLINE void rows_load(const Rows *rows, int offset, vfloat fields[4]) {
  if (!rows->uniform) {
    load_fields(rows->row, offset, fields);
    return;
  }
  UNROLL
  for (int k = 0; k < 4; k++) {
    int32_t bits;
    memcpy(&bits, &rows->row[0][offset + k], sizeof bits);
    fields[k] = (vfloat)splat_int(bits);
  }
}

INLINE vec3 rows_load3(const Rows *rows, int offset) {
  vfloat fields[4];
  rows_load(rows, offset, fields);
  return (vec3){fields[0], fields[1], fields[2]};
}

/* Rows that start so many floats into an array. */
INLINE void rows_at(const float *rows[LANES], const void *array, vint offsets) {
  alignas(64) int32_t each[LANES];
  *(vint *)each = offsets;
  EACH_LANE (lane) rows[lane] = (const float *)array + each[lane];
}

INLINE bool is_uniform(vint value) { return all(equal_int(value, splat_int(value[0]))); }

#endif
