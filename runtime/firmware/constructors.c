// The constructors and destructors of users' C.

#include "firmware/constructors.h"
#include "firmware/firmware.h"

typedef void (*function)(void);

// link.ld gathers the tables. avr-gcc's have the opposite order.
#ifdef __AVR__
typedef const __flash function entry;
enum { CONSTRUCTORS_GO_BACKWARDS = true };
#else
typedef const function entry;
enum { CONSTRUCTORS_GO_BACKWARDS = false };
#endif
extern entry bp_constructors[], bp_constructors_end[];
extern entry bp_destructors[], bp_destructors_end[];

INLINED static void call_each(entry *first, entry *end, bool backwards) {
  size_t count = ((uintptr_t)end - (uintptr_t)first) / sizeof(entry);
  for (size_t i = 0; i < count; ++i)
    first[backwards ? count - 1 - i : i]();
}

// The stack's bound knows these two by name, and reads their tables.

__attribute__((noinline)) void hal_run_constructors(void) {
  static bool have_run;
  if (have_run)
    return;
  have_run = true;
  call_each(bp_constructors, bp_constructors_end, CONSTRUCTORS_GO_BACKWARDS);
}

__attribute__((noinline)) void hal_run_destructors(void) {
  static bool have_run;
  if (have_run)
    return;
  have_run = true;
  call_each(bp_destructors, bp_destructors_end, !CONSTRUCTORS_GO_BACKWARDS);
}
