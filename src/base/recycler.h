/* Free lists for small blocks that are made and dropped by the ten thousand, as a script's Models are in each
 * frame. A collector frees them in bursts, which overflow malloc's own cache of seven and make it merge and
 * split them again. */
#ifndef ORRERY_BASE_RECYCLER_H
#define ORRERY_BASE_RECYCLER_H

#include <stddef.h>

/* A block of more bytes is never kept, so it may also go through realloc(). */
enum { RECYCLER_LARGEST = 2040 };

/* As memory_allocate(1, bytes). The block may also go back through free(). */
void *recycler_take(size_t bytes);
/* `bytes` is at most what was asked for. */
void recycler_give(void *block, size_t bytes);
/* Only the calling thread keeps blocks, from now on. A library must not hold memory that its host cannot
 * free, so this is for a program's main thread. */
void recycler_start(void);

#endif
