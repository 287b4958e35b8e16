// Starts the nRF51's devices.

#include "nrf51/nrf51.h"

// The chip starts on an RC oscillator, which is too far out for a UART or a
// clock. It changes over by itself once the crystal is steady, in about 1 ms.
void crystal_start(void) {
  enum { AT_LEAST_10_MS = 40000 };
  CLOCK_TASKS_HFCLKSTART = 1;
  await_bits(&CLOCK_EVENTS_HFCLKSTARTED, 1, 1, AT_LEAST_10_MS);
}

void start_devices(void) {
  if (bp_uses_output || bp_uses_input || bp_uses_millis || bp_uses_delay ||
      bp_uses_timers || bp_uses_adc)
    crystal_start();
  watchdog_start();
  console_start();
  pwm_start();
  lines_start();
  clock_start();
}
