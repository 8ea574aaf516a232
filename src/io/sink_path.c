/* Output paths. They look like printf formats but are the user's text, so printf never sees them as one. */
#include "base/error.h"
#include "base/memory.h"
#include "image/encoder.h"
#include "io/sink.h"

enum { MAX_DIGITS = 20 };

/* Reads "%d" or "%0Nd" and returns what follows it, or NULL if the text is something else. */
static const char *placeholder_parse(const char *text, int *digits) {
  *digits = 0;
  if (*++text == '0')
    for (; *text >= '0' && *text <= '9' && *digits <= MAX_DIGITS; text++)
      *digits = 10 * *digits + (*text - '0');
  return *text == 'd' && *digits <= MAX_DIGITS ? text + 1 : NULL;
}

/* name has room for the path and one number. */
static bool path_expand(const char *path, int number, char *name, bool *numbered) {
  *numbered = false;
  for (const char *at = path; *at;) {
    if (at[0] != '%' || at[1] == '%') {
      *name++ = *at;
      at += at[0] == '%' ? 2 : 1;
      continue;
    }
    int digits;
    at = placeholder_parse(at, &digits);
    if (!at)
      return FAIL("cannot write '%s': use %%d or %%04d for the frame number, and %%%% for a percent sign",
                  path);
    if (*numbered) return FAIL("cannot write '%s': it has more than one frame number", path);
    if (strchr(at, '/'))
      return FAIL("cannot write '%s': the frame number belongs in the file's name, not a folder's", path);
    *numbered = true;
    name += snprintf(name, MAX_DIGITS + 1, "%0*d", digits, number);
  }
  *name = '\0';
  return true;
}

static char *name_create(const char *path, int number, bool *numbered) {
  char *name = memory_allocate(strlen(path) + MAX_DIGITS + 1, 1);
  if (name && path_expand(path, number, name, numbered) && (strcmp(path, "-") == 0 || encoder_for_path(path)))
    return name;
  free(name);
  return NULL;
}

char *sink_frame_path(const char *path, int frame_number) {
  bool numbered;
  return name_create(path, frame_number, &numbered);
}

SinkKind sink_path_kind(const char *path) {
  if (strcmp(path, "-") == 0) return SINK_STREAM;
  bool numbered;
  char *name = name_create(path, 0, &numbered);
  if (!name) return SINK_INVALID;
  free(name);
  return numbered ? SINK_SEQUENCE : SINK_STILL;
}
