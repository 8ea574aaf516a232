/* PNG for speed: every row takes the Up filter and ISA-L deflates at level 1. On rendered frames, Paeth and
 * level 3 take two to four times as long for files that are seldom smaller. Rows are filtered a band at a
 * time, so that they are still in cache when they are deflated, and each full buffer of the deflate stream
 * leaves as one IDAT chunk. */
#include "base/error.h"
#include "base/memory.h"
#include "image/encoder.h"

#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>

enum { FILTER_UP = 2, COLOR_TYPE_RGB = 2, COLOR_TYPE_RGBA = 6 };
enum { CHUNK_HEAD = 8, CHUNK_TAIL = 4, CHUNK_CAPACITY = 128 << 10, BAND_BYTES = 128 << 10, LEAD_BYTES = 4 };

typedef struct {
  struct isal_zstream stream;
  _Alignas(CACHE_LINE) uint8_t level_buffer[ISAL_DEF_LVL1_DEFAULT];
  uint8_t chunk[CHUNK_HEAD + CHUNK_CAPACITY + CHUNK_TAIL];
  uint8_t band[BAND_BYTES];
  const Output *output;
} PngWriter;

_Static_assert(BAND_BYTES > 4 * ORRERY_MAX_SIDE, "a band holds at least one row");

static void store_big_endian(uint8_t *to, uint32_t value) {
  for (int i = 0; i < 4; i++) to[i] = (uint8_t)(value >> (24 - 8 * i));
}

/* Wraps and writes the data that is already in place in the chunk buffer. */
static bool chunk_write(PngWriter *writer, const char type[4], uint32_t length) {
  store_big_endian(writer->chunk, length);
  memcpy(writer->chunk + 4, type, 4);
  store_big_endian(writer->chunk + CHUNK_HEAD + length, crc32_gzip_refl(0, writer->chunk + 4, 4 + length));
  return output_write(writer->output, writer->chunk, CHUNK_HEAD + length + CHUNK_TAIL);
}

static bool header_write(PngWriter *writer, const OrreryFrame *frame) {
  uint8_t *data = writer->chunk + CHUNK_HEAD;
  /* Bit depth, colour type, then the only compression and filter methods, and no interlacing. */
  const uint8_t format[] = {8, frame->channels == 4 ? COLOR_TYPE_RGBA : COLOR_TYPE_RGB, 0, 0, 0};
  store_big_endian(data, (uint32_t)frame->width);
  store_big_endian(data + 4, (uint32_t)frame->height);
  memcpy(data + 8, format, sizeof format);
  return output_write(writer->output, "\x89PNG\r\n\x1a\n", 8) &&
         chunk_write(writer, "IHDR", 8 + sizeof format);
}

static void row_filter(uint8_t *to, const uint8_t *row, const uint8_t *above, size_t count) {
  typedef uint8_t Bytes __attribute__((vector_size(16), aligned(1), may_alias));
  *to++ = FILTER_UP;
  if (!above) {
    memcpy(to, row, count);
    return;
  }
  size_t i = 0;
  for (; i + sizeof(Bytes) <= count; i += sizeof(Bytes))
    *(Bytes *)(to + i) = *(const Bytes *)(row + i) - *(const Bytes *)(above + i);
  for (; i < count; i++) to[i] = (uint8_t)(row[i] - above[i]);
}

static void chunk_begin(PngWriter *writer) {
  writer->stream.next_out = writer->chunk + CHUNK_HEAD;
  writer->stream.avail_out = CHUNK_CAPACITY;
}

static bool bytes_deflate(PngWriter *writer, uint8_t *bytes, size_t count, bool last) {
  struct isal_zstream *stream = &writer->stream;
  stream->next_in = bytes;
  stream->avail_in = (uint32_t)count;
  stream->end_of_stream = last;
  for (bool ended = false; last ? !ended : stream->avail_in > 0;) {
    int status = isal_deflate(stream);
    if (status != COMP_OK)
      return FAIL("cannot write %s: deflate failed with %d", writer->output->name, status);
    ended = stream->internal_state.state == ZSTATE_END;
    if (stream->avail_out > 0 && !ended) continue;
    if (!chunk_write(writer, "IDAT", CHUNK_CAPACITY - stream->avail_out)) return false;
    chunk_begin(writer);
  }
  return true;
}

/* ISA-L 2.30's vector loop seeds its hash table from the stream's address when it starts without history, so
 * about one run in ten thousand would write other bytes. A flushed lead, too short for that loop, gives it
 * history. */
static bool lead_deflate(PngWriter *writer) {
  writer->stream.flush = SYNC_FLUSH;
  bool ok = bytes_deflate(writer, writer->band, LEAD_BYTES, false);
  writer->stream.flush = NO_FLUSH;
  return ok;
}

static bool pixels_write(PngWriter *writer, const OrreryFrame *frame) {
  isal_deflate_init(&writer->stream);
  writer->stream.gzip_flag = IGZIP_ZLIB;
  writer->stream.level = 1;
  writer->stream.level_buf = writer->level_buffer;
  writer->stream.level_buf_size = sizeof writer->level_buffer;
  chunk_begin(writer);
  size_t stride = frame_row_bytes(frame);
  for (int y = 0; y < frame->height;) {
    size_t filled = 0, lead = y == 0 ? LEAD_BYTES : 0;
    for (; y < frame->height && filled + 1 + stride <= BAND_BYTES; y++, filled += 1 + stride) {
      const uint8_t *row = frame->pixels + (size_t)y * stride;
      row_filter(writer->band + filled, row, y > 0 ? row - stride : NULL, stride);
    }
    if (lead > 0 && !lead_deflate(writer)) return false;
    if (!bytes_deflate(writer, writer->band + lead, filled - lead, y == frame->height)) return false;
  }
  return true;
}

bool png_encode(const OrreryFrame *frame, const Output *output) {
  if (MIN(frame->width, frame->height) < 1 || frame->width > ORRERY_MAX_SIDE)
    return FAIL("cannot write %s: a PNG cannot be %d x %d", output->name, frame->width, frame->height);
  PngWriter *writer = memory_aligned(1, sizeof *writer);
  if (!writer) return false;
  writer->output = output;
  bool ok = header_write(writer, frame) && pixels_write(writer, frame) && chunk_write(writer, "IEND", 0);
  free(writer);
  return ok;
}
