// Starts, restarts and stops a program on the host.

#include "host/internal.h"
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <time.h>
#include <ucontext.h>
#include <unistd.h>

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

static char **arguments;
static size_t argument_count;
static uintptr_t stack_limit;
static ucontext_t launcher;

size_t host_argument_count(void) { return argument_count; }

const char *host_argument(size_t index) {
  return index < argument_count ? arguments[index] : "";
}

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

static void run_program(void) {
  bp_program();
  hal_stop();
}

int main(int argc, char **argv) {
  arguments = argv + 1;
  argument_count = argc > 0 ? argc - 1 : 0;
  stack_t stack = make_stack();
  signals_start();
  standard_streams_start();
  console_start();
  clock_start();
  // Each turn is a run of the program, which hal_restart() ends.
  for (;;) {
    ucontext_t program;
    getcontext(&program);
    program.uc_stack = stack;
    program.uc_link = NULL;
    makecontext(&program, run_program, 0);
    swapcontext(&launcher, &program);
  }
}

void hal_restart(void) {
  host_end_redirect();
  streams_close();
  exit_if_failed();
  setcontext(&launcher);
  abort();
}

void hal_stop(void) {
  if (bp_pulse_count) {
    hal_hold();
    hal_expect_handlers();
  }
  streams_close();
  hal_serial_close();
  exit_if_failed();
  exit(EXIT_SUCCESS);
}

bool hal_stack_exhausted(void) {
  HAL_CHECKS_STACK();
  return (uintptr_t)__builtin_frame_address(0) < stack_limit;
}

uint32_t hal_default_seed(void) {
  uint32_t seed;
  if (getrandom(&seed, sizeof seed, GRND_NONBLOCK) == sizeof seed)
    return seed;
  return (uint32_t)time(NULL) ^ (uint32_t)getpid() << 16;
}
