// The console: standard input and output, and what a bench types and expects.

#include "host/input.h"
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

// As a board's, at 115200 baud.
enum { NS_PER_BYTE = 86806 };

static byte_reader input;
// When the next byte that the bench has typed will have arrived.
static uint64_t arrival;

void console_start(void) {
  input.descriptor = STDIN_FILENO;
  if (isatty(STDOUT_FILENO))
    setvbuf(stdout, NULL, _IONBF, 0);
  if (bp_uses_input) {
    terminal_take();
    atexit(terminal_release);
  }
}

void hal_console_write(uint8_t byte) {
  output_byte(byte);
  if (!keeps_own_time() || !output_is_console())
    return;
  if (bench_wants_output())
    ask_bench('C', byte);
  wait_for(1, NS_PER_BYTE);
}

static bool fill_standard_input(bool wait) {
  if (reader_fill(&input, wait) && terminal_ends_input(input.bytes[input.next]))
    input.ended = true;
  return !input.ended && input.next < input.count;
}

// A run repeats only if time stands still until the next byte is known. A pipe
// that is silent for a second is taken to be waiting for the program.
static void await_steady_input(void) {
  static bool is_live;
  if (is_live || input.ended || input.next < input.count)
    return;
  streams_flush();
  struct pollfd request = {.fd = STDIN_FILENO, .events = POLLIN};
  is_live = keeps_pace() || poll(&request, 1, 1000) == 0;
}

static bool fill_input(bool wait) {
  if (!keeps_own_time())
    return fill_standard_input(wait);
  for (hal_expect_handlers(); !bench_has_typed(); hal_delay(1)) {
    if (bench_stage() != TYPING) {
      await_steady_input();
      bool is_free = bench_stage() == FREE;
      if (fill_standard_input(wait && is_free && !keeps_pace()))
        return true;
      if (is_free && input.ended)
        return false;
    }
    if (!wait)
      return false;
  }
  uint64_t now = nanoseconds_since_start();
  if (wait && now < arrival)
    wait_for(1, arrival - now);
  return wait || now >= arrival;
}

static int16_t take_input(bool wait) {
  if (!fill_input(wait))
    return -1;
  if (!keeps_own_time() || !bench_has_typed())
    return reader_take(&input, false);
  arrival = nanoseconds_since_start() + NS_PER_BYTE;
  return bench_take_typed();
}

bool hal_console_available(void) { return fill_input(false); }

int16_t hal_console_poll(void) { return take_input(false); }

int16_t hal_console_read(void) { return take_input(true); }
