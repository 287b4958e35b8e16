// What the AVR devices share: interrupts, sleep and a few flags.

#ifndef BIPLANC_RUNTIME_AVR_AVR_H
#define BIPLANC_RUNTIME_AVR_AVR_H

#include "firmware/firmware.h"
#include "firmware/foreign.h"
#include "firmware/marks.h"
#include <avr/interrupt.h>
#include <avr/io.h>

#ifdef __AVR_HAVE_JMP_CALL__
#define JUMP "jmp "
#define CALL "call "
#else
#define JUMP "rjmp "
#define CALL "rcall "
#endif

#ifndef SMCR
#define SMCR MCUCR
#endif

#ifndef WDTCSR
#define WDTCSR WDTCR
#endif

#define HANDLER(slot) __attribute__((signal)) void HAL_HANDLER_NAME(slot)(void)

// Bits of GPIOR0. They take no RAM, and one instruction sets, clears or tests
// one without touching a register.
enum { FLAG_DELAY_TICK, FLAG_MASKED, FLAG_LISTENS_TO_INT0, FLAG_WATCHDOG_TICK };

static INLINED inline uint8_t interrupts_off(void) {
  uint8_t status = SREG;
  cli();
  return status;
}

static INLINED inline void interrupts_restore(uint8_t status) {
  hal_expect_handlers();
  SREG = status;
}

// A console in software has to sample each bit on time. So while it receives,
// the program's handlers are held back by their masks, and interrupts stay on.
static inline bool holds_by_masks(void) {
#ifdef UDR0
  return false;
#else
  return bp_uses_input && bp_uses_handlers;
#endif
}

// Round a handler that runs the program's own.
void begin_handler(void);
void end_handler(void);

// With interrupts off, sleeps until a handler has run. None can run between
// `sei` and `sleep`, so a test made just before still holds. simavr, left to
// itself, takes a pending interrupt one instruction late: hence the `nop`.
#define SLEEP_WITH_INTERRUPTS "sei\n sleep\n nop\n cli\n"

// That sleep, in idle mode whichever C has chosen.
void sleep_until_handled(void);
// Gives what restore_sleep_mode() takes.
uint8_t choose_idle_mode(void);
void restore_sleep_mode(uint8_t before);
// With interrupts off, sleeps in power-down mode until a handler has run.
void power_down_until_handled(void);

void adc_start(void);
void clock_start(void);
bool clock_counts_milliseconds(void);
// The bit among the timer's flags that marks a millisecond, or 0 if none are
// counted.
uint8_t clock_tick_mask(void);
// With interrupts off, counts time that the handler has not seen.
void clock_add(uint16_t ms);
// With interrupts off and handlers not held, lets the timers see that time,
// before a new one could be charged with it.
void clock_await_timers(void);
// With interrupts off, stops and resumes the counting.
void clock_pause(void);
void clock_resume(void);
void lines_start(void);
void pulses_start(void);
void watchdog_start(void);
// With interrupts off, starts the watchdog's time afresh with a new WDTCSR.
void set_watchdog(uint8_t bits);

// It runs for 16 ms times two to a power.
enum { WATCHDOG_UNIT_MS = 16, WATCHDOG_HIGHEST_POWER = 9 };
static inline uint8_t watchdog_time_bits(uint8_t power) {
  return (power & 7) | (power & 8 ? _BV(WDP3) : 0);
}

void console_start(void);
// Has the console receive again, if it had stopped for a full ring.
void console_listen(void);
// With no UART, looks for a start bit.
void console_take_edge(void);

enum { OUTPUT_1B = 5, OUTPUTS_OF_TIMER_1 = 0xF0 };

// Whether Timer 1 runs in its PWM mode, with the overflow as the clock's tick.
static inline bool timer_is_shared(void) {
  return bp_uses_handlers || (bp_pwm_outputs & OUTPUTS_OF_TIMER_1);
}

void pwm_start(void);
// With interrupts off, for a duty from 1 to 254.
void pwm_connect(uint8_t output, uint8_t duty);
void pwm_disconnect(uint8_t output);

// The nearest to the duty that 256 ticks come.
static inline uint8_t last_high_tick(uint8_t duty) {
  return duty - 1 + (duty >> 7);
}

#endif
