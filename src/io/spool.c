/* Each frame is stored as its difference from the last, in pieces. A piece that did not change takes four
 * bytes. */
#include "io/spool.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/output.h"

#include <errno.h>
#include <fcntl.h>
#include <isa-l/igzip_lib.h>
#include <unistd.h>

enum { PIECE_BYTES = 1 << 16 };

struct Spool {
  Output file;
  size_t frame_bytes;
  unsigned char *latest;
  bool reading;
  struct isal_zstream deflater;
  struct inflate_state inflater;
  unsigned char piece[PIECE_BYTES], packed[sizeof(uint32_t) + 2 * PIECE_BYTES];
};

static int open_nameless(const char *path) {
  const char *slash = strrchr(path, '/'), *temporary = getenv("TMPDIR");
  char *folder = slash ? strndup(path, (size_t)(slash - path) + 1) : strdup("."), *name = NULL;
  int descriptor = folder ? open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0600) : -1;
  if (descriptor < 0 &&
      asprintf(&name, "%s/orrery-XXXXXX", temporary && *temporary ? temporary : "/tmp") >= 0) {
    descriptor = mkostemp(name, O_CLOEXEC);
    if (descriptor >= 0) unlink(name);
    free(name);
  }
  free(folder);
  return descriptor;
}

Spool *spool_create(const char *path, size_t frame_bytes) {
  Spool *spool = memory_zeroed(1, sizeof *spool);
  if (!spool) return NULL;
  spool->file = (Output){open_nameless(path), path};
  if (spool->file.descriptor < 0) output_report(&spool->file);
  spool->frame_bytes = frame_bytes;
  spool->latest = memory_zeroed(frame_bytes, 1);
  if (spool->file.descriptor >= 0 && spool->latest) return spool;
  spool_delete(spool);
  return NULL;
}

void spool_delete(Spool *spool) {
  if (!spool) return;
  if (spool->file.descriptor >= 0) close(spool->file.descriptor);
  free(spool->latest);
  free(spool);
}

static void toggle(unsigned char *to, const unsigned char *a, const unsigned char *b, size_t count) {
  typedef unsigned char Bytes __attribute__((vector_size(16), aligned(1), may_alias));
  size_t i = 0;
  for (; i + sizeof(Bytes) <= count; i += sizeof(Bytes))
    *(Bytes *)(to + i) = *(const Bytes *)(a + i) ^ *(const Bytes *)(b + i);
  for (; i < count; i++) to[i] = a[i] ^ b[i];
}

bool spool_write(Spool *spool, const unsigned char *pixels) {
  for (size_t at = 0; at < spool->frame_bytes; at += PIECE_BYTES) {
    size_t count = MIN(PIECE_BYTES, spool->frame_bytes - at);
    uint32_t length = 0;
    if (memcmp(pixels + at, spool->latest + at, count) != 0) {
      toggle(spool->piece, pixels + at, spool->latest + at, count);
      memcpy(spool->latest + at, pixels + at, count);
      struct isal_zstream *stream = &spool->deflater;
      isal_deflate_stateless_init(stream);
      stream->next_in = spool->piece;
      stream->avail_in = (uint32_t)count;
      stream->next_out = spool->packed + sizeof length;
      stream->avail_out = 2 * PIECE_BYTES;
      stream->end_of_stream = 1;
      if (isal_deflate_stateless(stream) != COMP_OK)
        return FAIL("cannot write %s: deflate failed", spool->file.name);
      length = stream->total_out;
    }
    memcpy(spool->packed, &length, sizeof length);
    if (!output_write(&spool->file, spool->packed, sizeof length + length)) return false;
  }
  return true;
}

static bool read_exactly(const Spool *spool, void *to, size_t count) {
  ssize_t got;
  do {
    got = read(spool->file.descriptor, to, count);
  } while (got < 0 && errno == EINTR);
  return got == (ssize_t)count;
}

static bool read_piece(Spool *spool, unsigned char *pixels, size_t count) {
  uint32_t length;
  if (!read_exactly(spool, &length, sizeof length) || length > sizeof spool->packed) return false;
  if (length == 0) return true;
  struct inflate_state *state = &spool->inflater;
  isal_inflate_init(state);
  state->next_in = spool->packed;
  state->avail_in = length;
  state->next_out = spool->piece;
  state->avail_out = (uint32_t)count;
  if (!read_exactly(spool, spool->packed, length) || isal_inflate_stateless(state) != ISAL_DECOMP_OK)
    return false;
  toggle(pixels, pixels, spool->piece, count);
  return true;
}

const unsigned char *spool_read(Spool *spool) {
  if (!spool->reading) {
    lseek(spool->file.descriptor, 0, SEEK_SET);
    memset(spool->latest, 0, spool->frame_bytes);
    spool->reading = true;
  }
  for (size_t at = 0; at < spool->frame_bytes; at += PIECE_BYTES) {
    if (read_piece(spool, spool->latest + at, MIN(PIECE_BYTES, spool->frame_bytes - at))) continue;
    error_set("cannot write %s: its frames could not be read back", spool->file.name);
    return NULL;
  }
  return spool->latest;
}
