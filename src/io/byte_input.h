/* A binary file, read through a buffer a few bytes at a time. */
#ifndef ORRERY_IO_BYTE_INPUT_H
#define ORRERY_IO_BYTE_INPUT_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#ifndef BYTE_INPUT_CAPACITY
#define BYTE_INPUT_CAPACITY (1 << 17)
#endif

typedef struct {
  FILE *file;
  const char *path;      /* borrowed */
  uint64_t size, offset; /* of the file, and of `at` in it */
  unsigned char *buffer, *at, *end;
} ByteInput;

/* Fills the buffer, so that the start can be looked at. An empty file is an error. Closing is safe after a
 * failure. */
bool byte_input_open(ByteInput *input, const char *path);
void byte_input_close(ByteInput *input);
bool byte_input_refill(ByteInput *input, size_t needed);

/* The next bytes, at most the capacity, valid until the next call. NULL with an error if the file ends first.
 */
static inline const unsigned char *byte_input_take(ByteInput *input, size_t count) {
  if ((size_t)(input->end - input->at) < count && !byte_input_refill(input, count)) return NULL;
  input->at += count;
  input->offset += count;
  return input->at - count;
}

/* Whether the first few thousand bytes hold a lower-case ASCII word, in any letter case and Unicode encoding.
 */
bool byte_input_mentions(const ByteInput *input, const char *word);

static inline uint64_t bytes_to_unsigned(const unsigned char *bytes, size_t count, bool big_endian) {
  uint64_t value = 0;
  for (size_t i = 0; i < count; i++) value |= (uint64_t)bytes[big_endian ? count - 1 - i : i] << 8 * i;
  return value;
}

#endif
