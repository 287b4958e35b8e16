// The console: standard input and output.
//
// Output goes through stdio, so it stays in order with the printf of users' C.

#include "host/internal.h"
#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

static byte_reader input;

// Where hal_console_write() goes. Users' C may change stdout itself.
static FILE **output = &stdout;
// Null after a redirection that failed.
static FILE *redirected;
static const char *output_name;

void console_start(void) {
  input.descriptor = STDIN_FILENO;
  if (isatty(STDOUT_FILENO))
    setvbuf(stdout, NULL, _IONBF, 0);
  if (bp_uses_input) {
    terminal_take();
    atexit(terminal_release);
  }
}

// `print` is not checked, so the program has to end here. A reader that has
// seen enough, such as `head`, is no error.
__attribute__((cold)) static void console_failed(void) {
  if (errno == EPIPE)
    end_by_signal(SIGPIPE);
  fail_with_errno("standard output");
  exit_if_failed();
}

void console_flush(void) {
  if (!write_out(stdout))
    console_failed();
}

void console_redirect(FILE *stream, const char *name) {
  redirected = stream;
  output = &redirected;
  output_name = name;
}

void host_end_redirect(void) {
  serial_flush();
  output = &stdout;
}

__attribute__((noinline)) static void write_past_buffer(uint8_t byte) {
  signals_hold();
  bool is_written = putc_unlocked(byte, *output) != EOF;
  signals_release();
  if (is_written)
    return;
  if (output == &stdout)
    console_failed();
  else
    fail_with_errno(output_name);
}

void hal_console_write(uint8_t byte) {
  FILE *file = *output;
  if (!file)
    return;
  char *next = file->_IO_write_ptr;
  if (next >= file->_IO_write_end) {
    write_past_buffer(byte);
    return;
  }
  // putc_unlocked() counts a byte before it stores it, which a signal can see.
  *next = byte;
  atomic_signal_fence(memory_order_release);
  file->_IO_write_ptr = next + 1;
}

static bool fill_input(bool wait) {
  if (reader_fill(&input, wait) && terminal_ends_input(input.bytes[input.next]))
    input.ended = true;
  return !input.ended && input.next < input.count;
}

bool hal_console_available(void) { return fill_input(false); }

int16_t hal_console_poll(void) {
  return fill_input(false) ? reader_take(&input, false) : -1;
}

int16_t hal_console_read(void) {
  return fill_input(true) ? reader_take(&input, false) : -1;
}
