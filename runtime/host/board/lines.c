// The pins' interrupts, and holding handlers back.

#include "core/core.h"
#include "host/board/board.h"

static bool is_held;
static uint8_t wanted_edges[PINS];
static bool is_due[PINS];
static bool any_is_due;
static uint64_t pins_time, lateness;

uint64_t time_of_pins(void) { return pins_time; }

void bring_pins_to(uint64_t time) {
  if (pins_time < time)
    pins_time = time;
}

bool handlers_are_held(void) { return is_held; }

uint64_t lateness_of_handler(void) { return lateness; }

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
  if (is_held)
    return;
  uint64_t now = nanoseconds_since_start();
  if (!keeps_own_time() && now > pins_time)
    lateness = now - pins_time;
  run_lines();
  lateness = 0;
}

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

void hal_pin_listen(bp_pin pin, uint8_t line, uint8_t edge) {
  (void)line;
  wanted_edges[pin] = edge;
  is_due[pin] = false;
}

void hal_stop_listening(void) {
  lateness = 0;
  for (unsigned pin = 0; pin < PINS; ++pin)
    hal_pin_listen(pin, pin, HAL_NO_EDGE);
}
