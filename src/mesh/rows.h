/* Numbering the distinct rows of a table of 32-bit words. */
#ifndef ORRERY_MESH_ROWS_H
#define ORRERY_MESH_ROWS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Equal rows get equal numbers, which count from 0 in the order of first appearance. */
bool rows_number(const uint32_t *rows, size_t width, size_t count, uint32_t *numbers, size_t *distinct);

/* Writes `width` words that are equal when the floats are, and returns the place after them. */
uint32_t *row_add_floats(uint32_t *row, const float *values, size_t width);

/* The row of an edge, which is the same from either end. */
static inline void row_set_edge(uint32_t *rows, size_t edge, uint32_t a, uint32_t b) {
  rows[2 * edge] = a < b ? a : b;
  rows[2 * edge + 1] = a < b ? b : a;
}

#endif
