// What happens while the program runs or waits.
//
// Nothing interrupts the program. It looks for what is due in each turn of a
// loop and while it waits.

#include "core/core.h"
#include "host/board/board.h"

static uint64_t ticks_run;

uint64_t next_change_time(void) {
  uint64_t edge = next_pulse_edge_time();
  return edge < bench_wake_time() ? edge : bench_wake_time();
}

static void change_pins_to(uint64_t time) {
  for (uint64_t next; (next = next_change_time()) <= time;) {
    bring_pins_to(next);
    if (next == bench_wake_time())
      ask_bench_at('T', next, 0);
    else
      make_next_pulse_edge();
  }
  bring_pins_to(time);
}

static void run_timers(bp_uint elapsed) {
  uint8_t before = hal_hold();
  bp_run_timers(elapsed);
  hal_release(before);
}

// Each millisecond has its turn, so a slow computer loses no call.
void catch_up_to(uint64_t time) {
  while (bp_uses_timers && !handlers_are_held() &&
         ticks_run < time / NS_PER_MS) {
    change_pins_to(++ticks_run * NS_PER_MS);
    run_timers(1);
  }
  change_pins_to(time);
}

// A handler that a busy computer calls late sees the pins from its edge on.
void hal_expect_handlers(void) {
  catch_up_to(look_at_clock() - lateness_of_handler());
}

void wait_for(uint64_t count, uint64_t unit) {
  uint64_t now = nanoseconds_since_start(), end = time_after(count, unit);
  bool has_events = bp_uses_handlers || bp_pulse_count || keeps_own_time();
  while (now < end) {
    uint64_t tick = (now / NS_PER_MS + 1) * NS_PER_MS;
    if (has_events && next_change_time() < tick)
      tick = next_change_time() > now ? next_change_time() : now;
    now = has_events && tick < end ? tick : end;
    sleep_until(now);
    if (has_events)
      catch_up_to(now);
  }
}

void hal_delay(bp_uint ms) { wait_for(ms, NS_PER_MS); }

void hal_delay_anywhere(bp_uint ms) { hal_delay(ms); }

void hal_delay_micros(bp_uint us) { wait_for(us, NS_PER_US); }

void hal_idle(void) {
  static uint64_t idled_to;
  uint64_t now = bp_uses_timers ? ticks_run : idled_to;
  uint64_t end = (now + 1) * NS_PER_MS;
  if (next_change_time() < end)
    end = next_change_time();
  else
    idled_to = now + 1;
  sleep_until(end);
  hal_release(false);
  catch_up_to(end);
  hal_hold();
}

// The timers see the sleep as one long tick, as a board's do.
void hal_sleep_deep(bp_uint ms) {
  hal_expect_handlers();
  uint64_t now = 0, end = time_after(ms, NS_PER_MS);
  pause_watchdog(true);
  bp_uart_suspend(true);
  postpone_pulses(UINT64_MAX);
  for (bp_is_woken = false; now < end && !bp_is_woken;) {
    now = next_change_time() < end ? next_change_time() : end;
    sleep_until(now);
    change_pins_to(now);
  }
  postpone_pulses(now);
  bp_uart_suspend(false);
  pause_watchdog(false);
  uint64_t ticks = now / NS_PER_MS;
  if (bp_uses_timers && ticks > ticks_run) {
    bp_uint elapsed = ticks - ticks_run;
    ticks_run = ticks;
    run_timers(elapsed);
  }
}
