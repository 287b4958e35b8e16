// The count of microseconds and its alarms, from TIMER0: this chip has no
// SysTick.

#include "counter/counter.h"
#include "nrf51/nrf51.h"
#include "rtc/rtc.h"

// The timer's capture and compare registers.
enum { DELAY_END, HALF_LAP, NOW, TICK };
enum { LONG_SLEEP_MS = 32 };

// The time at which the timer's count was 0. A deep sleep starts that again.
static uint32_t origin_us;
static bool is_paused;

static INLINED uint32_t origin(void) { return bp_sleeps_deep ? origin_us : 0; }

uint32_t now_us(void) {
  TIMER0_TASKS_CAPTURE(NOW) = 1;
  return TIMER0_CC(NOW) + origin();
}

HANDLER(TIMER0_SLOT) {
  if (bp_uses_timers && !(bp_sleeps_deep && is_paused) &&
      TIMER0_EVENTS_COMPARE(TICK)) {
    // Cleared last, so that a slow handler leaves the program a turn.
    TIMER0_CC(TICK) = run_timers() - origin();
    TIMER0_EVENTS_COMPARE(TICK) = 0;
  }
  // The event stays set for hal_delay to see.
  if (bp_uses_delay && TIMER0_EVENTS_COMPARE(DELAY_END))
    TIMER0_INTENCLR = TIMER_INTEN_COMPARE(DELAY_END);
  if (bp_uses_millis && TIMER0_EVENTS_COMPARE(HALF_LAP)) {
    TIMER0_CC(HALF_LAP) += HALF_LAP_US;
    TIMER0_EVENTS_COMPARE(HALF_LAP) = 0;
    hal_millis();
  }
}

void clock_start(void) {
  if (!bp_uses_millis && !bp_uses_delay && !bp_uses_timers)
    return;
  TIMER0_BITMODE = TIMER_32_BITS;
  TIMER0_PRESCALER = TIMER_PRESCALER_1_MHZ;
  if (bp_uses_millis) {
    TIMER0_CC(HALF_LAP) = HALF_LAP_US;
    TIMER0_INTENSET = TIMER_INTEN_COMPARE(HALF_LAP);
  }
  if (bp_uses_timers) {
    TIMER0_CC(TICK) = 1000;
    TIMER0_INTENSET = TIMER_INTEN_COMPARE(TICK);
  }
  ENABLE_HANDLER(TIMER0_SLOT);
  TIMER0_TASKS_START = 1;
}

static INLINED void set_wake_up(uint32_t end_us, bool is_long) {
  TIMER0_CC(DELAY_END) = end_us - origin();
  TIMER0_EVENTS_COMPARE(DELAY_END) = 0;
  TIMER0_INTENSET = TIMER_INTEN_COMPARE(DELAY_END);
  // Only a program that reads input is slow to sleep in QEMU without the mark.
  if (bp_uses_input && is_long)
    PASS_MARK(MARK_SLEEP);
}

static INLINED void cancel_wake_up(void) {
  TIMER0_INTENCLR = TIMER_INTEN_COMPARE(DELAY_END);
  nvic(NVIC_UNPEND, TIMER0_SLOT);
}

// Interrupts are off. The wake-up at the end runs no handler, which would take
// most of the 5 us by which `delay 1` may be late.
static void sleep_until(uint32_t end_us, bool is_long) {
  set_wake_up(end_us, is_long);
  // Handlers may have run past the last, short part of a long delay.
  bool is_over = is_past(end_us);
  while (!is_over && !TIMER0_EVENTS_COMPARE(DELAY_END)) {
    sleep_until_interrupt();
    if (!TIMER0_EVENTS_COMPARE(DELAY_END))
      run_pending_handlers();
  }
  cancel_wake_up();
}

__attribute__((noinline)) void hal_delay(bp_uint ms) {
  // Well within a lap of the timer, and within the narrowest number.
  enum { LONGEST_SLEEP_MS = 1 << 15 };
  interrupts_off();
  uint32_t end_us = now_us();
  do {
    uint32_t part = ms < LONGEST_SLEEP_MS ? ms : LONGEST_SLEEP_MS;
    ms -= part;
    end_us += part * 1000;
    sleep_until(end_us, part >= LONG_SLEEP_MS);
  } while (ms);
  interrupts_on();
}

void clock_pause(void) {
  is_paused = true;
  TIMER0_INTENCLR = TIMER_INTEN_COMPARE(TICK);
  if (bp_pwm_outputs || bp_pulse_count)
    nvic(NVIC_DISABLE, TIMER1_SLOT);
}

void clock_resume(void) {
  enum { SOON_US = 20 };
  is_paused = false;
  if (bp_uses_timers) {
    TIMER0_CC(TICK) = now_us() - origin() + SOON_US;
    TIMER0_INTENSET = TIMER_INTEN_COMPARE(TICK);
    while (!TIMER0_EVENTS_COMPARE(TICK))
      ;
  }
  if (bp_pwm_outputs || bp_pulse_count) {
    nvic(NVIC_PEND, TIMER1_SLOT);
    nvic(NVIC_ENABLE, TIMER1_SLOT);
  }
}

// A timer that is only stopped still draws current.
void clock_freeze(void) {
  origin_us = now_us();
  TIMER0_TASKS_SHUTDOWN = 1;
}

void clock_thaw(void) {
  TIMER0_TASKS_CLEAR = 1;
  TIMER0_CC(HALF_LAP) = HALF_LAP_US;
  TIMER0_TASKS_START = 1;
}

void clock_take_tick(void) {}

// No handler does this for them meanwhile.
static void keep_laps(void) {
  if (bp_uses_millis)
    hal_millis();
  if (bp_uses_timers)
    save_timers_time();
}

void clock_add(uint32_t ms) {
  origin_us += ms * 1000;
  keep_laps();
}

void clock_idle_until(uint32_t time_us) {
  keep_laps();
  set_wake_up(time_us, !is_past(time_us - LONG_SLEEP_MS * 1000));
  if (!is_past(time_us))
    sleep_until_interrupt();
  cancel_wake_up();
}
