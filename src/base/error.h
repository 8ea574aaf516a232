/* The engine never prints: it returns failure and leaves a thread-local message for orrery_error(). */
#ifndef ORRERY_BASE_ERROR_H
#define ORRERY_BASE_ERROR_H

#include "graphics.h"

#include <stdbool.h>

enum { ERROR_CAPACITY = 1024 };

/* The arguments may include orrery_error(), to add context to it. */
void error_set(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* For `return FAIL("...")`. A macro, so that analysers see the false. */
#define FAIL(...) (error_set(__VA_ARGS__), false)

#endif
