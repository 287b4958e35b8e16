// `sleep deep`, timed by a real-time counter.
//
// Its RC oscillator may be a half out, so it is measured against the crystal,
// and afresh from time to time since it drifts with the temperature.

#include "core/core.h"
#include "firmware/pulses.h"
#include "rtc/rtc.h"
#include "timing.h"

enum { MEASURED_TICKS = 64, MEASURE_EVERY_US = 60000000 };
// Enough for measuring, and for the crystal to start.
enum { SHORTEST_US = 20000, WAKING_US = 3000 };

static uint32_t measured_us, measured_at;
// What the clock has yet to be told of, in the unit of a tick times
// measured_us.
static uint32_t untold;

static void feed_watchdog(void) {
  if (bp_uses_watchdog)
    hal_watchdog_feed();
}

static uint16_t await_tick(void) {
  feed_watchdog();
  clock_take_tick();
  uint16_t before = rtc_count(), count;
  do
    count = rtc_count();
  while (count == before);
  return count;
}

// Gives up for a handler, which should not have to wait.
static bool measure(void) {
  if (measured_us && now_us() - measured_at < MEASURE_EVERY_US)
    return true;
  uint16_t first = await_tick();
  uint32_t start_us = now_us();
  while (((await_tick() - first) & RTC_MASK) < MEASURED_TICKS) {
    if (handler_is_pending())
      return false;
  }
  measured_at = now_us();
  measured_us = measured_at - start_us;
  return true;
}

// Well within a lap of the counter, and within the watchdog's time.
static uint16_t next_stretch(uint32_t ticks) {
  uint32_t most = RTC_MASK / 2;
  if (bp_uses_watchdog && watchdog_ticks() / 2 < most)
    most = watchdog_ticks() / 2;
  ticks = ticks < most ? ticks : most;
  return ticks < RTC_FEWEST_TICKS ? RTC_FEWEST_TICKS : ticks;
}

static void tell_clock(uint32_t ticks) {
  enum { MS = 1000 * MEASURED_TICKS };
  // In two parts, since the whole product can pass 32 bits.
  untold += ticks % MS * measured_us;
  clock_add(ticks / MS * measured_us + untold / MS);
  untold %= MS;
}

// Handlers run at full speed, since the crystal is back before they are let in.
static void power_down_for(uint32_t us) {
  uint32_t wanted = us / measured_us * MEASURED_TICKS +
                    us % measured_us * MEASURED_TICKS / measured_us;
  uint32_t passed = 0;
  uint16_t first = await_tick();
  clock_freeze();
  power_down();
  while (passed < wanted && !handler_is_pending()) {
    rtc_sleep(next_stretch(wanted - passed));
    feed_watchdog();
    passed += (rtc_count() - first - passed) & RTC_MASK;
  }
  power_up();
  passed += (await_tick() - first - passed) & RTC_MASK;
  clock_thaw();
  tell_clock(passed);
}

static void sleep_towards(uint32_t end_us, bool has_rtc) {
  enum { WITHIN_ANY_WATCHDOG_US = 500 };
  if (has_rtc && !is_past(end_us - SHORTEST_US)) {
    int32_t us = measure() ? (int32_t)(end_us - WAKING_US - now_us()) : 0;
    if (us > 0)
      power_down_for(us);
  } else if (has_rtc && bp_uses_watchdog) {
    clock_idle_until(now_us() + WITHIN_ANY_WATCHDOG_US);
  } else {
    clock_idle_until(end_us);
  }
  feed_watchdog();
  run_pending_handlers();
}

void hal_sleep_deep(bp_uint ms) {
  // The counter is measured again after this.
  enum { LONGEST_PART_MS = 240000 };
  bp_is_woken = false;
  if (bp_uses_output)
    console_drain();
  interrupts_off();
  uint32_t end_us = now_us(), start_us = end_us;
  clock_pause();
  bp_uart_suspend(true);
  if (bp_pulse_count)
    pulses_lower();
  bool has_rtc = rtc_start();
  while (ms && !bp_is_woken) {
    uint32_t part = at_most(ms, LONGEST_PART_MS);
    ms -= part;
    end_us += part * 1000;
    while (!is_past(end_us) && !bp_is_woken)
      sleep_towards(end_us, has_rtc);
  }
  if (bp_pulse_count)
    pulses_postpone(now_us() - start_us);
  bp_uart_suspend(false);
  clock_resume();
  interrupts_on();
}
