// Run-time errors on the host.

#include "host/system/system.h"
#include "site.h"
#include <stdlib.h>

enum {
#define BP_FAULT(number, name, reason) FAULT_##name = (number),
#include "faults.def"
};

static const char *const reasons[] = {
#define BP_FAULT(number, name, reason) [number] = (reason),
#include "faults.def"
};

static bool indexes_string(uint8_t file, uint32_t line) {
  for (const uint32_t *site = bp_string_index_sites; *site; ++site)
    if (*site == BP_SITE(file, line))
      return true;
  return false;
}

__attribute__((cold)) void hal_fault(uint8_t kind, uint8_t file,
                                     uint32_t line) {
  const char *reason =
      kind == FAULT_System && host_failed() ? failure_reason() : reasons[kind];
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
