// What every board has in common, besides hal.h.

#ifndef BIPLANC_RUNTIME_FIRMWARE_FIRMWARE_H
#define BIPLANC_RUNTIME_FIRMWARE_FIRMWARE_H

#include "devices.h"
#include "hal.h"

#define INLINED __attribute__((always_inline))

// Each chip provides these.

// Starts the devices that the program uses, and turns interrupts on.
void start_devices(void);
// Turns interrupts off, and readies the console to send even if the program
// does not use it.
void begin_fault_report(void);
// Waits until the last byte written has left the pin.
void console_drain(void);
// Sleeps for good, with interrupts off.
_Noreturn void halt(void);

// Whether interrupts are off, or a handler is running.
bool handlers_are_held(void);
// While they are, counts a millisecond that has passed before the next hides
// it.
void clock_keep_up(void);

// Takes at least three cycles for each turn, of which there is at least one.
void spin(uint16_t turns);

// Round the writing of a byte, so that a handler's own cannot come between the
// test for room and the write. The long wait for room goes in front.
static inline uint8_t begin_console_byte(void) {
  return bp_handlers_print ? hal_hold() : 0;
}

static inline void end_console_byte(uint8_t before) {
  if (bp_handlers_print)
    hal_release(before);
}

// The pixels take a new frame once the line has been low for 280 us.
static INLINED inline void begin_pixels(bp_pin pin) {
  enum { LATCH_US = 300 };
  hal_pin_write(pin, false);
  hal_pin_open(pin, HAL_OUTPUT);
  clock_keep_up();
  spin(bp_clock_hz / 3000 * LATCH_US / 1000);
}

// Runs the program to its end, on a stack that the caller has emptied.
_Noreturn void run_program(void);

#endif
