// `sleep deep`: the PLL is off, and only the timer, the pins and USB have a
// clock. The dormant state would stop the timer too.

#include "firmware/pulses.h"
#include "rp2040/rp2040.h"

// Handlers run at full speed, since the PLL is back before they are let in.
static void sleep_with_clocks_off(void) {
  enum { SLEEPDEEP = 4 };
  // Talking to a computer takes the full clock, and that has power to spare.
  if (usb_has_met_computer()) {
    sleep_until_interrupt();
    return;
  }
  uint32_t mode = SCB_SCR, first = CLOCKS_SLEEP_EN0, second = CLOCKS_SLEEP_EN1;
  if (bp_uses_output)
    console_drain();
  stop_pll();
  CLOCKS_SLEEP_EN0 = bp_listened_lines ? SLEEP_EN0_IO | SLEEP_EN0_PADS : 0;
  CLOCKS_SLEEP_EN1 = SLEEP_EN1_TIMER | SLEEP_EN1_WATCHDOG | SLEEP_EN1_USB;
  SCB_SCR = SLEEPDEEP;
  __asm__ volatile("wfi" ::: "memory");
  SCB_SCR = mode;
  CLOCKS_SLEEP_EN0 = first;
  CLOCKS_SLEEP_EN1 = second;
  start_pll();
}

void hal_sleep_deep(bp_uint ms) {
  bp_is_woken = false;
  interrupts_off();
  uint32_t watchdog =
      WATCHDOG_CTRL & (WATCHDOG_ENABLE | WATCHDOG_PAUSE_FOR_DEBUGGER);
  hal_watchdog_off();
  clock_pause();
  if (bp_pulse_count)
    pulses_lower();
  wait_for_ms(ms, sleep_with_clocks_off, &bp_is_woken);
  clock_resume();
  hal_watchdog_feed();
  WATCHDOG_CTRL = watchdog;
  interrupts_on();
}
