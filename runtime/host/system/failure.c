// What a call of the system has failed at, for the error that follows.

#include "host/system/system.h"
#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

// Empty until something fails. The first failure is the one that is reported.
static char failure[PATH_MAX + 256];

bool host_failed(void) { return failure[0]; }

const char *failure_reason(void) { return failure; }

void fail(const char *format, ...) {
  if (host_failed())
    return;
  va_list values;
  va_start(values, format);
  vsnprintf(failure, sizeof failure, format, values);
  va_end(values);
}

void fail_with_errno(const char *name) {
  fail("%s: %s", name, strerror(errno));
}

void exit_if_failed(void) {
  if (!host_failed())
    return;
  fprintf(stderr, "%s: runtime error: %s\n", bp_file_names[0], failure);
  exit(RUNTIME_ERROR_STATUS);
}
