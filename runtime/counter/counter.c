// `millis`, `micros` and the timers' ticks, from a count of microseconds.

#include "counter/counter.h"

static bp_uint milliseconds;
// The count when `milliseconds` took its value, and at the timers' last run.
static uint32_t counted_us, tick_us;
// What the timers have yet to be told of, from before `tick_us`.
static bp_uint saved_ms;

// Moves `counted` towards `now` by whole milliseconds, and gives their number.
static uint32_t take_milliseconds(uint32_t *counted, uint32_t now) {
  uint32_t taken = 0;
  // The chip cannot divide, but each turn here leaves under 3% of the rest.
  for (uint32_t rest = now - *counted; rest >= 1000;) {
    uint32_t whole = rest < 1024 ? 1 : rest / 1024;
    taken += whole;
    rest -= whole * 1000;
  }
  *counted += taken * 1000;
  return taken;
}

bp_uint hal_millis(void) {
  uint8_t before = hal_hold();
  milliseconds += take_milliseconds(&counted_us, now_us());
  bp_uint now = milliseconds;
  hal_release(before);
  return now;
}

bp_uint hal_micros(void) {
  uint8_t before = hal_hold();
  bp_uint now = hal_millis() * 1000;
  now += now_us() - counted_us;
  hal_release(before);
  return now;
}

// The chip counts whatever the program does.
void clock_keep_up(void) {}

void save_timers_time(void) {
  saved_ms += take_milliseconds(&tick_us, now_us());
}

uint32_t run_timers(void) {
  // An alarm rings only as the count reaches it, so it is set this far ahead.
  enum { ALARM_MARGIN_US = 50 };
  bp_run_timers(take_milliseconds(&tick_us, now_us()) + saved_ms);
  saved_ms = 0;
  // Ticks that the handlers have run past are left out.
  uint32_t next_us = tick_us;
  take_milliseconds(&next_us, now_us() + ALARM_MARGIN_US);
  return next_us + 1000;
}

// Waits for at least `us`, though the first of them may be nearly over.
void hal_delay_micros(bp_uint us) {
  for (uint32_t last = now_us();;) {
    if (us > 500)
      usb_keep_up();
    // An emulator is slow to read a timer, and quick to spin.
    if (us > 64)
      spin(bp_clock_hz / 250000);
    uint32_t passed = now_us() - last;
    if (passed > us)
      return;
    us -= passed;
    last += passed;
  }
}
