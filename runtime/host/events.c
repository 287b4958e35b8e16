// Handlers on the host.
//
// Nothing interrupts the program. It looks for what is due in each turn of a
// loop and while it waits.

#include "core/core.h"
#include "host/internal.h"

enum { PINS = UINT8_MAX + 1 };

static bool is_held;
static uint8_t wanted_edges[PINS];
static bool is_due[PINS];
static bool any_is_due;

static size_t settings_applied;
static uint64_t ticks_run, pins_time;

static void run_lines(void) {
  while (any_is_due && !is_held) {
    any_is_due = false;
    is_held = true;
    for (unsigned pin = 0; pin < PINS; ++pin) {
      if (is_due[pin]) {
        is_due[pin] = false;
        bp_run_line(pin);
      }
    }
    is_held = false;
  }
}

void note_edge(bp_pin pin, bool rose) {
  uint8_t wanted = wanted_edges[pin];
  if ((bp_software_count && bp_uart_takes_edge(pin)) || !bp_listened_lines ||
      (wanted != HAL_CHANGE && wanted != (rose ? HAL_RISING : HAL_FALLING)))
    return;
  is_due[pin] = any_is_due = true;
  run_lines();
}

static uint64_t next_setting_time(void) {
  const bench *attached = the_bench();
  return settings_applied < attached->setting_count
             ? attached->settings[settings_applied].us * NS_PER_US
             : UINT64_MAX;
}

uint64_t next_change_time(void) {
  uint64_t edge = next_pulse_edge_time();
  return edge < next_setting_time() ? edge : next_setting_time();
}

uint64_t time_of_pins(void) { return pins_time; }

static void change_pins_to(uint64_t nanoseconds) {
  while (next_change_time() <= nanoseconds) {
    pins_time = next_change_time();
    if (pins_time == next_setting_time())
      apply_setting(&the_bench()->settings[settings_applied++]);
    else
      make_next_pulse_edge();
  }
  if (pins_time < nanoseconds)
    pins_time = nanoseconds;
}

// Each millisecond has its turn, so a slow computer loses no call.
void catch_up_to(uint64_t nanoseconds) {
  uint64_t ms = nanoseconds / NS_PER_MS;
  while (bp_uses_timers && !is_held && ticks_run < ms) {
    change_pins_to(++ticks_run * NS_PER_MS);
    is_held = true;
    bp_run_timers(1);
    is_held = false;
    if (bp_listened_lines)
      run_lines();
  }
  change_pins_to(nanoseconds);
}

void hal_expect_handlers(void) { catch_up_to(nanoseconds_since_start()); }

uint8_t hal_hold(void) {
  bool before = is_held;
  is_held = true;
  return before;
}

void hal_release(uint8_t before) {
  is_held = before;
  if (bp_listened_lines)
    run_lines();
}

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
  is_held = true;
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
    is_held = true;
    bp_run_timers(ticks - ticks_run);
    ticks_run = ticks;
    hal_release(false);
  }
}

void events_reset(void) { is_held = false; }

void hal_pin_listen(bp_pin pin, uint8_t line, uint8_t edge) {
  (void)line;
  wanted_edges[pin] = edge;
  is_due[pin] = false;
}

void hal_stop_listening(void) {
  for (unsigned pin = 0; pin < PINS; ++pin)
    hal_pin_listen(pin, pin, HAL_NO_EDGE);
}
