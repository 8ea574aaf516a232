/* All of the engine's allocation, so that sizes are checked and failure is reported in one place.
 * On failure each function records "out of memory". Blocks go back through free(). */
#ifndef ORRERY_BASE_MEMORY_H
#define ORRERY_BASE_MEMORY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum { CACHE_LINE = 64 };

void *memory_allocate(size_t count, size_t size);
void *memory_zeroed(size_t count, size_t size);
void *memory_aligned(size_t count, size_t size);
void *memory_copy(const void *from, size_t count, size_t size);
/* On failure the block stays as it was. */
void *memory_resize(void *block, size_t count, size_t size);
/* Records that memory ran out, for a library's own allocation. Returns false. */
bool memory_refused(void);
/* How often it has on this thread. A message cannot tell, since it may quote a file's own words. */
size_t memory_refusals(void);
/* Asks for huge pages under the next so many bytes of the heap. It may do nothing, and records no failure. */
void memory_prepare_stretch(size_t bytes);
/* Trades some tens of megabytes for fewer page faults. It changes malloc for the whole process. */
void memory_favour_speed(void);

/* A growable array; all zeros is empty. */
#define ARRAY(type)                                                                                          \
  struct {                                                                                                   \
    type *items;                                                                                             \
    size_t count, capacity;                                                                                  \
  }

bool array_grow(void *items_address, size_t *capacity, size_t needed, size_t size);

/* Each is false when memory runs out, and evaluates its arguments more than once. */
#define ARRAY_RESERVE(array, needed)                                                                         \
  ((needed) <= (array).capacity ||                                                                           \
   array_grow(&(array).items, &(array).capacity, (needed), sizeof(__typeof__(*(array).items))))
#define ARRAY_PUSH(array, ...)                                                                               \
  (ARRAY_RESERVE(array, (array).count + 1) && ((array).items[(array).count++] = (__VA_ARGS__), true))

#endif
