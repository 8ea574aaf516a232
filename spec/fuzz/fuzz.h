/* One libFuzzer program holds every target, and FUZZ_TARGET chooses. It runs in a folder of its own, which
 * scripts/fuzz provides. */
#ifndef ORRERY_SPEC_FUZZ_H
#define ORRERY_SPEC_FUZZ_H

#include <stdbool.h>

/* Aborts, which libFuzzer takes for a fault. */
void fuzz_require(bool holds, const char *what);
/* Calls the function of that name in readers.lua. Any error that escapes it is a fault. */
void fuzz_lua(const char *reader, const char *path);

#endif
