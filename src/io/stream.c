#include "io/stream.h"

#include "base/error.h"

#include <endian.h>
#include <float.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { FLUSH_BYTES = 1 << 18, MOST_DECIMALS = 22 /* powers of ten are exact up to here */ };

bool stream_flush(Stream *stream) {
  stream->failed = stream->failed || !output_write(stream->output, stream->bytes.items, stream->bytes.count);
  stream->bytes.count = 0;
  return !stream->failed;
}

void stream_write(Stream *stream, const void *bytes, size_t count) {
  if (stream->failed || count == 0) return;
  stream->failed = !ARRAY_RESERVE(stream->bytes, stream->bytes.count + count);
  if (stream->failed) return;
  memcpy(stream->bytes.items + stream->bytes.count, bytes, count);
  stream->bytes.count += count;
  if (stream->output && stream->bytes.count >= FLUSH_BYTES) stream_flush(stream);
}

void stream_word(Stream *stream, uint32_t word) {
  word = htole32(word);
  stream_write(stream, &word, sizeof word);
}

static bool check_range(Stream *stream, double value, double most) {
  if (!stream->failed && !(fabs(value) <= most)) {
    error_set("the model has a number, %g, that the format cannot hold", value);
    stream->failed = true;
  }
  return !stream->failed;
}

void stream_floats(Stream *stream, const double *values, int count) {
  for (int i = 0; i < count && check_range(stream, values[i], FLT_MAX); i++) {
    float value = (float)values[i];
    uint32_t word;
    memcpy(&word, &value, sizeof word);
    stream_word(stream, word);
  }
}

static void write_decimal(Stream *stream, bool negative, uint64_t digits, int decimals) {
  char text[MOST_DECIMALS + 4], *end = text + sizeof text, *at = end;
  for (int place = 0; digits > 0 || place <= decimals; place++, digits /= 10) {
    if (place == decimals && place > 0) *--at = '.';
    *--at = (char)('0' + digits % 10);
  }
  if (negative) *--at = '-';
  stream_write(stream, at, (size_t)(end - at));
}

static void write_scientific(Stream *stream, double value, int decimals) {
  char text[64];
  (void)snprintf(text, sizeof text, "%.*e", decimals, value);
  /* The locale's decimal point, of any length, stands between the first digit and the rest. */
  const char *rest = strchr(text, 'e') - decimals;
  stream_write(stream, text, value < 0 ? 2 : 1);
  stream_write(stream, ".", 1);
  stream_write(stream, rest, strlen(rest));
}

void stream_number(Stream *stream, double value, double size) {
  if (!check_range(stream, value, DBL_MAX)) return;
  double magnitude = fabs(value), power = 1;
  bool single = magnitude <= size && magnitude <= FLT_MAX && magnitude >= FLT_MIN;
  for (int decimals = 0; decimals <= MOST_DECIMALS && magnitude * power < 0x1p53; decimals++) {
    int64_t digits = (int64_t)(magnitude * power + 0.5);
    double read = (double)digits / power;
    if (single ? (float)read == (float)magnitude : fabs(read - magnitude) <= MIN(size, magnitude) * 0x1p-25) {
      write_decimal(stream, value < 0, (uint64_t)digits, decimals);
      return;
    }
    power *= 10;
  }
  write_scientific(stream, value, single ? 8 : 16);
}

void stream_print(Stream *stream, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  for (;; format += 2) {
    const char *plain = format;
    while (*format && *format != '$') format++;
    stream_write(stream, plain, (size_t)(format - plain));
    if (!*format) break;
    if (format[1] == 's') {
      const char *text = va_arg(arguments, const char *);
      stream_write(stream, text, strlen(text));
    } else if (format[1] == 'z') {
      write_decimal(stream, false, va_arg(arguments, size_t), 0);
    } else {
      stream_number(stream, va_arg(arguments, double), format[1] == 'f' ? INFINITY : 0);
    }
  }
  va_end(arguments);
}
