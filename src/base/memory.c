#include "base/memory.h"

#include "base/error.h"

#include <malloc.h>
#include <stdint.h>
#include <sys/mman.h>

enum { PAGE = 4096, HUGE_PAGE = 2 << 20 };

/* Never 0, so that NULL always means failure. An overflow becomes a size that is refused. */
static size_t byte_count(size_t count, size_t size) {
  size_t bytes;
  if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX / 2) return PTRDIFF_MAX / 2;
  return MAX(bytes, 1);
}

static _Thread_local size_t refusals;

bool memory_refused(void) {
  refusals++;
  return FAIL("out of memory");
}

size_t memory_refusals(void) { return refusals; }

/* Frames and meshes are walked in strides that touch a new page at every step, so large blocks ask for huge
 * pages. */
static void *checked(void *block, size_t bytes) {
  if (!block) memory_refused();
#ifdef MADV_HUGEPAGE
  if (block && bytes >= HUGE_PAGE) {
    size_t skipped = (uintptr_t)block % PAGE;
    madvise((char *)block - skipped, bytes + skipped, MADV_HUGEPAGE);
  }
#endif
  return block;
}

void *memory_allocate(size_t count, size_t size) {
  return checked(malloc(byte_count(count, size)), byte_count(count, size));
}

void *memory_zeroed(size_t count, size_t size) {
  return checked(calloc(1, byte_count(count, size)), byte_count(count, size));
}

void *memory_aligned(size_t count, size_t size) {
  size_t bytes = byte_count(count, size), alignment = bytes >= HUGE_PAGE / 2 * 3 ? HUGE_PAGE : CACHE_LINE;
  bytes = (bytes + alignment - 1) / alignment * alignment;
  return checked(aligned_alloc(alignment, bytes), bytes);
}

void *memory_copy(const void *from, size_t count, size_t size) {
  void *block = memory_allocate(count, size);
  if (block && count > 0) memcpy(block, from, count * size);
  return block;
}

void *memory_resize(void *block, size_t count, size_t size) {
  return checked(realloc(block, byte_count(count, size)), byte_count(count, size));
}

/* glibc maps the first block of a size on its own, and takes later ones from the heap: see mallopt(3). */
void memory_prepare_stretch(size_t bytes) {
  void *block = malloc(bytes);
  if (block) free(checked(block, bytes));
}

/* Fresh pages can cost a quarter of a short job. So freed blocks are reused instead of being handed back, and
 * the heap gets a stretch of huge pages. */
void memory_favour_speed(void) {
#ifdef M_MMAP_THRESHOLD
  enum { LARGEST_IN_HEAP = 32 << 20 };
  mallopt(M_MMAP_THRESHOLD, LARGEST_IN_HEAP);
  mallopt(M_TRIM_THRESHOLD, 2 * LARGEST_IN_HEAP);
  memory_prepare_stretch(LARGEST_IN_HEAP - HUGE_PAGE);
#endif
}

bool array_grow(void *items_address, size_t *capacity, size_t needed, size_t size) {
  size_t grown = MAX(needed, MAX(*capacity + *capacity / 2, 16));
  void *items;
  memcpy(&items, items_address, sizeof items);
  items = memory_resize(items, grown, size);
  if (!items) return false;
  memcpy(items_address, &items, sizeof items);
  *capacity = grown;
  return true;
}
