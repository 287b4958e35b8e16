// `sleep deep`: the chip stays on, since only then does it keep time and its
// registers, but nothing is left that asks for the 16 MHz clock.

#include "nrf51/nrf51.h"
#include "rtc/rtc.h"

bool rtc_start(void) {
  enum { AT_LEAST_10_MS = 40000 };
  if (RTC1_PRESCALER == RTC_DIVISOR - 1)
    return true;
  RTC1_PRESCALER = RTC_DIVISOR - 1;
  if (RTC1_PRESCALER != RTC_DIVISOR - 1)
    return false;
  // Its source is the RC oscillator, from reset.
  CLOCK_TASKS_LFCLKSTART = 1;
  await_bits(&CLOCK_EVENTS_LFCLKSTARTED, 1, 1, AT_LEAST_10_MS);
  RTC1_TASKS_START = 1;
  return true;
}

uint16_t rtc_count(void) { return RTC1_COUNTER & RTC_MASK; }

// The alarm is gone again before interrupts are on, so it needs no handler.
void rtc_sleep(uint16_t ticks) {
  RTC1_CC0 = (RTC1_COUNTER + ticks) & RTC_COUNTER_MASK;
  RTC1_EVENTS_COMPARE0 = 0;
  RTC1_INTENSET = RTC_INTEN_COMPARE0;
  nvic(NVIC_ENABLE, RTC1_SLOT);
  lines_power_down();
  sleep_until_interrupt();
  lines_power_up();
  RTC1_INTENCLR = RTC_INTEN_COMPARE0;
  nvic(NVIC_DISABLE, RTC1_SLOT);
  // The read makes sure that the write has arrived.
  (void)RTC1_INTENCLR;
  nvic(NVIC_UNPEND, RTC1_SLOT);
}

void power_down(void) {
  console_power_down();
  if (bp_pwm_outputs || bp_pulse_count)
    TIMER1_TASKS_SHUTDOWN = 1;
  CLOCK_TASKS_HFCLKSTOP = 1;
}

void power_up(void) {
  CLOCK_EVENTS_HFCLKSTARTED = 0;
  crystal_start();
  if (bp_pwm_outputs || bp_pulse_count)
    TIMER1_TASKS_START = 1;
  console_power_up();
}
