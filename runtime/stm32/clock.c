// `millis`, `delay` and the timers, from SysTick.
//
// Its period is a millisecond. A new period takes effect only as the last one
// ends, so a long delay can use longer ones, and sleep through them, with no
// drift. It does so unless there are handlers, which may want the time.

#include "stm32/stm32.h"

#define SYSTICK_SLOT 15
#define ICSR REGISTER(0xE000ED04)
enum { ICSR_UNPEND_TICK = 1 << 25, ICSR_TICK_PENDS = 1 << 26 };

// At the start of the present period.
static volatile bp_uint milliseconds;
// What is left of a delay after the periods that have been set.
static volatile bp_uint unplanned_ms;

// QEMU's clock is not the one that the firmware sets up. This reads the rate
// from flash, so that lib/Emulate/Qemu/Qemu.cpp can put its own there.
static uint32_t cycles_per_ms(void) {
  return *(const volatile uint32_t *)&bp_clock_hz / 1000;
}

static void end_varied_period(void) {
  enum { LONGEST_PERIOD_MS = 96 };
  // Less one, so that both can start as 0.
  static uint8_t present, next;
  milliseconds += present + 1;
  present = next;
  bp_uint ms =
      unplanned_ms < LONGEST_PERIOD_MS ? unplanned_ms : LONGEST_PERIOD_MS;
  unplanned_ms -= ms;
  next = ms ? ms - 1 : 0;
  SYSTICK_RELOAD = (next + 1) * cycles_per_ms() - 1;
}

HANDLER(SYSTICK_SLOT) {
  static bp_uint at_last_run;
  if (bp_uses_delay && !bp_uses_handlers)
    end_varied_period();
  else
    ++milliseconds;
  if (bp_uses_timers) {
    bp_uint elapsed = milliseconds - at_last_run;
    at_last_run += elapsed;
    bp_run_timers(elapsed);
  }
}

static bool is_used(void) {
  return bp_uses_millis || bp_uses_delay || bp_uses_timers;
}

void clock_start(void) {
  enum { INTERRUPT_ON_CYCLES = 7 };
  if (!is_used())
    return;
  HAL_KEEP_HANDLER(SYSTICK_SLOT);
  SYSTICK_RELOAD = cycles_per_ms() - 1;
  SYSTICK_COUNT = 0;
  SYSTICK_CONTROL = INTERRUPT_ON_CYCLES;
}

void clock_keep_up(void) {
  if (bp_uses_handlers && is_used() && handlers_are_held() &&
      (ICSR & ICSR_TICK_PENDS)) {
    ICSR = ICSR_UNPEND_TICK;
    ++milliseconds;
  }
}

bp_uint hal_millis(void) {
  clock_keep_up();
  uint8_t before = hal_hold();
  bp_uint now = milliseconds;
  hal_release(before);
  return now;
}

typedef struct {
  bp_uint ms;
  uint32_t cycles;
} instant;

static instant now(void) {
  clock_keep_up();
  uint8_t before = hal_hold();
  instant time = {milliseconds, SYSTICK_COUNT};
  if (ICSR & ICSR_TICK_PENDS)
    time = (instant){time.ms + 1, SYSTICK_COUNT};
  hal_release(before);
  // It counts down, and ticks as it reaches 0.
  time.cycles = time.cycles ? cycles_per_ms() - time.cycles : 0;
  return time;
}

bp_uint hal_micros(void) {
  instant time = now();
  return time.ms * 1000 + time.cycles * 1000 / cycles_per_ms();
}

static void watch_until(instant start, bp_uint ms, uint32_t cycles) {
  cycles += start.cycles;
  if (cycles >= cycles_per_ms()) {
    cycles -= cycles_per_ms();
    ++ms;
  }
  for (;;) {
    instant time = now();
    bp_uint passed = time.ms - start.ms;
    if (passed > ms || (passed == ms && time.cycles >= cycles))
      return;
    // An emulator is slow to read a timer, and quick to spin.
    spin(((passed == ms ? cycles : cycles_per_ms()) - time.cycles) / 16 + 1);
  }
}

void hal_delay_micros(bp_uint us) {
  watch_until(now(), us / 1000, (uint32_t)(us % 1000) * cycles_per_ms() / 1000);
}

__attribute__((noinline)) void hal_delay(bp_uint ms) {
  instant start = now();
  interrupts_off();
  // The present period and the next are set, and one may have ended just now.
  unplanned_ms = ms > 3 ? ms - 3 : 0;
  while ((bp_uint)(milliseconds - start.ms) < ms)
    hal_idle();
  interrupts_on();
  watch_until(start, ms, 0);
}
