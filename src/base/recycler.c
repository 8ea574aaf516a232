#include "base/recycler.h"

#include "base/memory.h"
#include "base/prefetch.h"

enum {
  GRAIN = 16,
  CLASSES = (RECYCLER_LARGEST + sizeof(size_t)) / GRAIN,
  MOST_KEPT_BYTES = 32 << 20,
  STRETCH_BYTES = 16 << 20
};

/* AddressSanitizer sees misuse only of blocks that have their exact size and are really freed. */
#ifdef __has_feature
#define SANITIZED __has_feature(address_sanitizer)
#elif defined(__SANITIZE_ADDRESS__)
#define SANITIZED 1
#else
#define SANITIZED 0
#endif

typedef struct Spare {
  struct Spare *next;
} Spare;

static _Thread_local Spare *spares[CLASSES];
static _Thread_local size_t room, fresh_bytes;
static _Thread_local bool started;

void recycler_start(void) {
  room = MOST_KEPT_BYTES;
  started = true;
}

/* malloc puts a word before each block, so these sizes waste nothing. */
static size_t class_of(size_t bytes) { return (bytes + sizeof(size_t) - 1) / GRAIN; }
static size_t bytes_of(size_t class) { return (class + 1) * GRAIN - sizeof(size_t); }

/* A large hierarchy spends a fifth of its time on page faults and TLB misses. A large block asks for huge
 * pages, and once it is freed malloc cuts the small ones from it. */
static void *take_fresh(size_t bytes) {
  fresh_bytes += bytes;
  if (started && fresh_bytes >= STRETCH_BYTES / 2) {
    fresh_bytes = 0;
    memory_prepare_stretch(STRETCH_BYTES);
  }
  return memory_allocate(1, bytes);
}

void *recycler_take(size_t bytes) {
  if (SANITIZED || bytes > RECYCLER_LARGEST) return memory_allocate(1, bytes);
  size_t class = class_of(bytes);
  Spare *spare = spares[class];
  if (!spare) return take_fresh(bytes_of(class));
  spares[class] = spare->next;
  if (spare->next) prefetch_to_write(spare->next, bytes_of(class));
  room += bytes_of(class);
  return spare;
}

void recycler_give(void *block, size_t bytes) {
  size_t class = class_of(bytes);
  if (SANITIZED || !block || class >= CLASSES || room < bytes_of(class)) {
    free(block);
    return;
  }
  *(Spare *)block = (Spare){spares[class]};
  spares[class] = block;
  room -= bytes_of(class);
}
