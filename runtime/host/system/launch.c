// The program's stack, and leaving it for a fresh start.

#include "host/system/system.h"
#include <stdlib.h>
#include <sys/mman.h>
#include <ucontext.h>

enum {
  // The language promises 10,000.
  NESTED_CALLS = 10240,
  // Stands in for bp_stack_reserve when another linker is used.
  DEFAULT_RESERVE = 4096,
  // Below the deepest call, for the C library and users' C.
  FOREIGN_STACK = 8 << 20,
  // Below that, so that running off the end crashes at once.
  GUARD_SIZE = 1 << 16,
};

// Absolute symbols: the most stack between two checks, and without recursion.
extern char bp_stack_reserve[] __attribute__((weak));
extern char bp_stack_need[] __attribute__((weak));

static uintptr_t stack_limit;
static ucontext_t launcher;
static departure reason;

// Only the pages that the program reaches take any memory.
static stack_t make_stack(void) {
  size_t reserve = (uintptr_t)bp_stack_reserve;
  if (!reserve)
    reserve = DEFAULT_RESERVE;
  size_t size = GUARD_SIZE + FOREIGN_STACK + (uintptr_t)bp_stack_need +
                (NESTED_CALLS + 1) * reserve;
  char *bottom = mmap(NULL, size, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (bottom == MAP_FAILED || mprotect(bottom, GUARD_SIZE, PROT_NONE) != 0) {
    perror("error: cannot make the program's stack");
    exit(EXIT_FAILURE);
  }
  stack_limit = (uintptr_t)bottom + GUARD_SIZE + FOREIGN_STACK + reserve;
  return (stack_t){.ss_sp = bottom, .ss_size = size};
}

departure launch(void (*program)(void)) {
  static stack_t stack;
  if (!stack.ss_sp)
    stack = make_stack();
  ucontext_t context;
  getcontext(&context);
  context.uc_stack = stack;
  context.uc_link = NULL;
  makecontext(&context, program, 0);
  swapcontext(&launcher, &context);
  return reason;
}

void leave_program(departure why) {
  reason = why;
  setcontext(&launcher);
  abort();
}

void hal_restart(void) { leave_program(RESTARTED); }

bool hal_stack_exhausted(void) {
  HAL_CHECKS_STACK();
  return (uintptr_t)__builtin_frame_address(0) < stack_limit;
}
