// `millis`, `delay` and the timers, from SysTick.
//
// Its period is a millisecond. A new period takes effect only as the last one
// ends, so a long delay can use longer ones, and sleep through them, with no
// drift. It does so unless there are handlers or pulses, which want the time.

#include "rtc/rtc.h"
#include "stm32/stm32.h"

#define PENDSV_SLOT 14
#define SYSTICK_SLOT 15
enum { SYSTICK_ON_CYCLES = 4, SYSTICK_INTERRUPTING = SYSTICK_ON_CYCLES | 3 };

// At the start of the present period.
static volatile bp_uint milliseconds;
static uint32_t period_start_us;
// What is left of a delay after the periods that have been set.
static volatile bp_uint unplanned_ms;
static bool is_paused;

// QEMU's clock is not the one that the firmware sets up. This reads the rate
// from flash, so that lib/Emulate/Qemu/Qemu.cpp can put its own there.
static uint32_t cycles_per_ms(void) {
  return *(const volatile uint32_t *)&bp_clock_hz / 1000;
}

static bool handlers_want_time(void) {
  return bp_uses_handlers || bp_pulse_count;
}

// Without these there is only `pulse read`, which looks at 16 bits of now_us().
static bool needs_whole_us(void) {
  return bp_pulse_count || bp_software_count || bp_sleeps_deep;
}

static INLINED void count(uint32_t ms) {
  milliseconds += ms;
  if (needs_whole_us())
    period_start_us += ms * 1000;
}

static void end_varied_period(void) {
  enum { LONGEST_PERIOD_MS = 96 };
  // Less one, so that both can start as 0.
  static uint8_t present, next;
  count(present + 1);
  present = next;
  bp_uint ms =
      unplanned_ms < LONGEST_PERIOD_MS ? unplanned_ms : LONGEST_PERIOD_MS;
  unplanned_ms -= ms;
  next = ms ? ms - 1 : 0;
  SYSTICK_RELOAD = (next + 1) * cycles_per_ms() - 1;
}

static void run_timers(void) {
  static bp_uint at_last_run;
  if (!bp_uses_timers || (bp_sleeps_deep && is_paused))
    return;
  bp_uint elapsed = milliseconds - at_last_run;
  at_last_run += elapsed;
  bp_run_timers(elapsed);
}

HANDLER(SYSTICK_SLOT) {
  if (bp_uses_delay && !handlers_want_time())
    end_varied_period();
  else
    count(1);
  if (bp_pulse_count)
    pulses_tick();
  run_timers();
}

HANDLER(PENDSV_SLOT) { run_timers(); }

void clock_tell_timers(void) {
  if (!bp_uses_timers)
    return;
  HAL_KEEP_HANDLER(PENDSV_SLOT);
  SCB_ICSR = ICSR_PENDSVSET;
}

static bool is_used(void) {
  return bp_uses_millis || bp_uses_delay || bp_uses_timers;
}

void clock_start(void) {
  if (!is_used())
    return;
  HAL_KEEP_HANDLER(SYSTICK_SLOT);
  SYSTICK_RELOAD = cycles_per_ms() - 1;
  SYSTICK_COUNT = 0;
  SYSTICK_CONTROL = SYSTICK_INTERRUPTING;
}

INLINED void clock_take_tick(void) {
  if (SCB_ICSR & ICSR_PENDSTSET) {
    SCB_ICSR = ICSR_PENDSTCLR;
    count(1);
  }
}

void clock_keep_up(void) {
  if (handlers_want_time() && is_used() && handlers_are_held())
    clock_take_tick();
}

void clock_add(uint32_t ms) {
  if (is_used())
    count(ms);
}

void clock_freeze(void) {
  SYSTICK_CONTROL = SYSTICK_ON_CYCLES;
  clock_take_tick();
}

void clock_thaw(void) { SYSTICK_CONTROL = SYSTICK_INTERRUPTING; }

void clock_pause(void) {
  is_paused = true;
  if (bp_pulse_count)
    nvic(NVIC_DISABLE, PULSE_SLOT);
}

void clock_resume(void) {
  is_paused = false;
  clock_tell_timers();
  if (bp_pulse_count)
    nvic(NVIC_ENABLE, PULSE_SLOT);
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

// Leaves a tick that is pending to its handler.
static instant peek(void) {
  uint8_t before = hal_hold();
  instant time = {milliseconds, SYSTICK_COUNT};
  if (SCB_ICSR & ICSR_PENDSTSET)
    time = (instant){time.ms + 1, SYSTICK_COUNT};
  hal_release(before);
  // It counts down, and ticks as it reaches 0.
  time.cycles = time.cycles ? cycles_per_ms() - time.cycles : 0;
  return time;
}

static instant now(void) {
  clock_keep_up();
  return peek();
}

uint32_t now_us(void) {
  uint8_t before = hal_hold();
  instant time = peek();
  uint32_t us = (uint32_t)time.ms * 1000;
  if (needs_whole_us())
    us = period_start_us + (time.ms == milliseconds ? 0 : 1000);
  hal_release(before);
  return us + time.cycles * 1000 / cycles_per_ms();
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

void clock_idle_until(uint32_t time_us) {
  enum { LONGEST_DELAY_MS = 30000 };
  int32_t ms = (int32_t)(time_us - now_us()) / 1000;
  // A delay is quicker in QEMU, where no pin could end the sleep.
  if (ms > 0 && !(RCC_CSR & RCC_LSION)) {
    interrupts_on();
    hal_delay(ms < LONGEST_DELAY_MS ? ms : LONGEST_DELAY_MS);
    interrupts_off();
  } else {
    sleep_until_interrupt();
  }
}
