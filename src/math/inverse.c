/* Gauss-Jordan inversion. A fixed threshold on pivots would refuse a model in nanometres and accept a
 * flattened one in light years. Instead each entry carries a bound on its rounding error, and counts as zero
 * when it is no larger than that bound, which scales as the entry does. */
#include "math/inverse.h"
#include "base/error.h"

#include <float.h>

typedef struct {
  double value[8]; /* a row of the matrix, then the same row of the inverse */
  double noise[4];
  double size; /* of the linear part, so that a translation does not sway the choice of pivot */
} Row;

static Row row_start(const Matrix *m, int r) {
  Row row = {.size = DBL_MIN};
  row.value[4 + r] = 1;
  for (int c = 0; c < 4; c++) {
    row.value[c] = m->m[r][c];
    row.noise[c] = 8 * DBL_EPSILON * fabs(row.value[c]);
    if (c < 3) row.size = fmax(row.size, fabs(row.value[c]));
  }
  return row;
}

/* -1 if the column holds nothing but noise. */
static int pivot_choose(const Row rows[4], int column) {
  int best = -1;
  double best_weight = -1;
  for (int r = column; r < 4; r++) {
    double magnitude = fabs(rows[r].value[column]), weight = magnitude / rows[r].size;
    if (magnitude > rows[r].noise[column] && weight > best_weight) {
      best = r;
      best_weight = weight;
    }
  }
  return best;
}

static void row_eliminate(Row *row, const Row *pivot, int column) {
  double factor = row->value[column] / pivot->value[column];
  double factor_noise =
      (row->noise[column] + fabs(factor) * pivot->noise[column]) / fabs(pivot->value[column]);
  for (int c = column + 1; c < 8; c++) row->value[c] -= factor * pivot->value[c];
  for (int c = column + 1; c < 4; c++)
    row->noise[c] += fabs(factor) * pivot->noise[c] + factor_noise * fabs(pivot->value[c]);
}

bool matrix_try_invert(const Matrix *m, Matrix *inverse) {
  Row rows[4];
  for (int r = 0; r < 4; r++) rows[r] = row_start(m, r);
  for (int column = 0; column < 4; column++) {
    int best = pivot_choose(rows, column);
    if (best < 0) return false;
    Row pivot = rows[best];
    rows[best] = rows[column];
    rows[column] = pivot;
    for (int r = 0; r < 4; r++)
      if (r != column) row_eliminate(&rows[r], &pivot, column);
  }
  Matrix result;
  for (int r = 0; r < 4; r++)
    for (int c = 0; c < 4; c++) {
      result.m[r][c] = rows[r].value[4 + c] / rows[r].value[r];
      if (!isfinite(result.m[r][c])) return false;
    }
  *inverse = result;
  return true;
}

bool matrix_invert(const Matrix *m, Matrix *inverse) {
  return matrix_try_invert(m, inverse) || FAIL("the matrix is singular, so it has no inverse");
}
