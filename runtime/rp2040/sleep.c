// `sleep deep`: the PLL is off, and only the timer, the pins and USB have a
// clock. The dormant state would stop the timer too.

#include "core/core.h"
#include "counter/counter.h"
#include "firmware/pulses.h"
#include "rp2040/rp2040.h"

// Handlers run at full speed, since the PLL is back before they are let in.
static void sleep_with_clocks_off(void) {
  if (bp_uses_timers)
    save_timers_time();
  // Talking to a computer takes the full clock, and that has power to spare.
  if (usb_has_met_computer()) {
    sleep_until_interrupt();
    return;
  }
  uint32_t first = CLOCKS_SLEEP_EN0, second = CLOCKS_SLEEP_EN1;
  if (bp_uses_output)
    console_drain();
  stop_pll();
  CLOCKS_SLEEP_EN0 = bp_listened_lines ? SLEEP_EN0_IO | SLEEP_EN0_PADS : 0;
  CLOCKS_SLEEP_EN1 = SLEEP_EN1_TIMER | SLEEP_EN1_WATCHDOG | SLEEP_EN1_USB;
  sleep_deeply();
  CLOCKS_SLEEP_EN0 = first;
  CLOCKS_SLEEP_EN1 = second;
  start_pll();
}

void hal_sleep_deep(bp_uint ms) {
  bp_is_woken = false;
  interrupts_off();
  uint32_t start_us = now_us();
  watchdog_pause();
  clock_pause();
  bp_uart_suspend(true);
  if (bp_pulse_count)
    pulses_lower();
  wait_for_ms(ms, sleep_with_clocks_off, &bp_is_woken);
  if (bp_pulse_count)
    pulses_postpone(now_us() - start_us);
  bp_uart_suspend(false);
  clock_resume();
  watchdog_resume();
  interrupts_on();
}
