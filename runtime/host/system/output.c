// Where `print` goes: standard output, unless that is redirected.
//
// It goes through stdio, so it stays in order with the printf of users' C.

#include "host/system/system.h"
#include <errno.h>
#include <signal.h>
#include <stdatomic.h>

// Where output_byte() goes. Users' C may change stdout itself.
static FILE **output = &stdout;
// Null after a redirection that failed.
static FILE *redirected;
static const char *output_name;

bool write_out(FILE *file) {
  signals_hold();
  bool is_written = fflush_unlocked(file) == 0;
  signals_release();
  return is_written;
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

void output_redirect(FILE *stream, const char *name) {
  redirected = stream;
  output = &redirected;
  output_name = name;
}

void output_to_console(void) { output = &stdout; }

bool output_is_console(void) { return output == &stdout; }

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

void output_byte(uint8_t byte) {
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
