#include "base/error.h"

#include <stdarg.h>

static _Thread_local char message[ERROR_CAPACITY];

void error_set(const char *format, ...) {
  char text[ERROR_CAPACITY];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  memcpy(message, text, strlen(text) + 1);
}

const char *orrery_error(void) { return message; }

void orrery_clearError(void) { message[0] = '\0'; }
