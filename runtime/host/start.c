// Starts, restarts and stops a program on the host.

#include "host/input.h"
#include <stdlib.h>
#include <sys/random.h>
#include <time.h>
#include <unistd.h>

static char **arguments;
static size_t argument_count;

size_t host_argument_count(void) { return argument_count; }

const char *host_argument(size_t index) {
  return index < argument_count ? arguments[index] : "";
}

static void run_program(void) {
  bp_program();
  hal_stop();
}

int main(int argc, char **argv) {
  arguments = argv + 1;
  argument_count = argc > 0 ? argc - 1 : 0;
  signals_start();
  standard_streams_start();
  console_start();
  board_start();
  for (;;) {
    if (launch(run_program) == RESET_BY_WATCHDOG)
      board_reset();
    host_end_redirect();
    streams_close();
    exit_if_failed();
  }
}

void hal_stop(void) {
  streams_close();
  hal_serial_close();
  exit_if_failed();
  board_stop();
  exit(EXIT_SUCCESS);
}

uint32_t hal_default_seed(void) {
  // A run on a bench has to repeat.
  if (keeps_own_time())
    return 1;
  uint32_t seed;
  if (getrandom(&seed, sizeof seed, GRND_NONBLOCK) == sizeof seed)
    return seed;
  return (uint32_t)time(NULL) ^ (uint32_t)getpid() << 16;
}
