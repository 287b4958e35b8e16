// How a program runs and ends on a board.

#include "core/core.h"
#include "firmware/constructors.h"
#include "firmware/firmware.h"
#include "firmware/pulses.h"
#include "firmware/uarts.h"

void run_program(void) {
  if (bp_has_constructors)
    hal_run_constructors();
  bp_program();
  hal_stop();
}

// An AVR sends them as it sleeps.
static void await_last_bytes(void) {
#ifndef __AVR__
  console_drain();
#endif
}

void hal_stop(void) {
  if (bp_has_destructors)
    hal_run_destructors();
  if (bp_uses_output)
    await_last_bytes();
  halt();
}

// C's exit(). A board has no exit status.
_Noreturn void hal_libc_exit(int status) {
  (void)status;
  hal_stop();
}

// Inlined, its endless loop would no longer look like a path rarely taken.
__attribute__((cold, noinline)) void hal_fault(uint8_t kind, uint8_t file,
                                               uint32_t line) {
  if (uart_is_used(0))
    return_console_uart();
  begin_fault_report();
  if (bp_pulse_count)
    pulses_end();
  bp_print_fault(kind, file, line);
  await_last_bytes();
  halt();
}

// 50 kilohms and 40 pF need 2 us, in which an AVR has run 32 instructions.
INLINED void hal_await_pull_up(void) { spin(bp_clock_hz / 1000000 + 1); }

// The serial port is the console, which stays open.
void hal_serial_close(void) { console_drain(); }

uint32_t hal_default_seed(void) { return 1; }
