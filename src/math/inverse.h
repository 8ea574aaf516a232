#ifndef ORRERY_MATH_INVERSE_H
#define ORRERY_MATH_INVERSE_H

#include "orrery.h"

/* matrix_invert() for callers to whom a singular matrix is no error. */
bool matrix_try_invert(const Matrix *m, Matrix *inverse);

#endif
