// Run-time errors on the host.

#include "host/internal.h"
#include "site.h"
#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { RUNTIME_ERROR_STATUS = 3 };

enum {
#define BP_FAULT(number, name, reason) FAULT_##name = (number),
#include "faults.def"
};

static const char *const reasons[] = {
#define BP_FAULT(number, name, reason) [number] = (reason),
#include "faults.def"
};

// Empty until something fails. The first failure is the one that is reported.
static char failure[PATH_MAX + 256];

bool host_failed(void) { return failure[0]; }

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

static bool indexes_string(uint8_t file, uint32_t line) {
  for (const uint32_t *site = bp_string_index_sites; *site; ++site)
    if (*site == BP_SITE(file, line))
      return true;
  return false;
}

__attribute__((cold)) void hal_fault(uint8_t kind, uint8_t file,
                                     uint32_t line) {
  const char *reason =
      kind == FAULT_System && host_failed() ? failure : reasons[kind];
  write_out(stdout);
  fprintf(stderr, "%s:%lu: runtime error: %s\n", bp_file_names[file],
          (unsigned long)line, reason);
  if (kind == FAULT_StringTooLong ||
      (kind == FAULT_IndexOutOfRange && indexes_string(file, line)))
    fprintf(
        stderr,
        "%s:%lu: note: a string holds %zu bytes; --string-size changes that\n",
        bp_file_names[file], (unsigned long)line, (size_t)bp_string_size);
  streams_close();
  exit(RUNTIME_ERROR_STATUS);
}
