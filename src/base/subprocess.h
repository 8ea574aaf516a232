/* Runs untrusted library code in a child process, so that its crash or hang is an ordinary failure. */
#ifndef ORRERY_BASE_SUBPROCESS_H
#define ORRERY_BASE_SUBPROCESS_H

#include <stdbool.h>
#include <stdio.h>

/* Writes its result to `out`, or fails with an error. Whatever it prints is discarded. */
typedef bool Isolated(void *context, FILE *out);

typedef struct {
  double seconds; /* of processor time; it may wait ten times as long */
  double bytes;   /* of memory beyond what the process has now */
} IsolationLimits;

/* The result, open for reading at its start, or NULL. `name` is the subject of messages about a crash. */
FILE *subprocess_isolate(Isolated *work, void *context, IsolationLimits limits, const char *name);

#endif
