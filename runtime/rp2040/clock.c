// The count of microseconds and its alarms, from the chip's timer.

#include "counter/counter.h"
#include "firmware/pulses.h"
#include "rp2040/rp2040.h"

// The alarms. Each has the slot 16 past its number.
enum { DELAY_END, HALF_LAP, TICK, PULSE };
#define DELAY_END_SLOT 16
#define HALF_LAP_SLOT 17
#define TICK_SLOT 18
#define PULSE_SLOT 19

uint32_t now_us(void) { return TIMER_TIMERAWL; }

HANDLER(DELAY_END_SLOT) { TIMER_INTR = 1 << DELAY_END; }

HANDLER(HALF_LAP_SLOT) {
  TIMER_INTR = 1 << HALF_LAP;
  hal_millis();
  TIMER_ALARM(HALF_LAP) = now_us() + HALF_LAP_US;
}

HANDLER(TICK_SLOT) {
  TIMER_INTR = 1 << TICK;
  uint32_t next_us = run_timers();
  TIMER_ALARM(TICK) = next_us;
  // Code that the flash's cache has lost can be too slow to set it in time.
  if (is_past(next_us))
    nvic(NVIC_PEND, TICK_SLOT);
}

HANDLER(PULSE_SLOT) { pulses_run(); }

INLINED uint8_t pulse_lead(void) { return 12; }

INLINED uint8_t pulse_turnaround(void) { return 12; }

// One that has yet to ring still does, and finds nothing to do.
void pulse_cancel_alarm(void) {
  TIMER_INTR = 1 << PULSE;
  nvic(NVIC_UNPEND, PULSE_SLOT);
}

void pulse_set_alarm(uint32_t time) {
  // This leaves the program a turn, however many edges there are.
  enum { NEAREST_US = 4 };
  if (is_past(time - NEAREST_US))
    time = now_us() + NEAREST_US;
  TIMER_ALARM(PULSE) = time;
  pulse_cancel_alarm();
  if (is_past(time))
    nvic(NVIC_PEND, PULSE_SLOT);
}

// Interrupts are off, so the alarm only ends the sleep.
void pulse_await_alarm(void) {
  if (is_in_handler())
    return;
  usb_end_next_sleep();
  nvic(NVIC_ENABLE, PULSE_SLOT);
  sleep_until_interrupt();
  nvic(NVIC_DISABLE, PULSE_SLOT);
}

void clock_start(void) {
  if (!bp_uses_millis && !bp_uses_delay && !bp_uses_timers)
    return;
  reset_devices(RESET_TIMER);
  TIMER_INTE = 1 << DELAY_END | 1 << HALF_LAP | 1 << TICK | 1 << PULSE;
  if (bp_pulse_count)
    ENABLE_HANDLER(PULSE_SLOT);
  if (bp_uses_delay)
    ENABLE_HANDLER(DELAY_END_SLOT);
  if (bp_uses_millis) {
    TIMER_ALARM(HALF_LAP) = HALF_LAP_US;
    ENABLE_HANDLER(HALF_LAP_SLOT);
  }
  if (bp_uses_timers) {
    TIMER_ALARM(TICK) = 1000;
    ENABLE_HANDLER(TICK_SLOT);
  }
}

INLINED void wait_for_ms(bp_uint ms, void (*sleep)(void),
                         const volatile bool *is_over) {
  // Well within a lap of the count, and within the narrowest number.
  enum { LONGEST_SLEEP_MS = 1 << 15 };
  uint32_t end_us = now_us();
  do {
    uint32_t part = ms < LONGEST_SLEEP_MS ? ms : LONGEST_SLEEP_MS;
    ms -= part;
    end_us += part * 1000;
    TIMER_ALARM(DELAY_END) = end_us;
    while (!is_past(end_us)) {
      if (is_over && *is_over)
        return;
      sleep();
      run_pending_handlers();
    }
  } while (ms);
}

__attribute__((noinline)) void hal_delay(bp_uint ms) {
  interrupts_off();
  wait_for_ms(ms, sleep_until_interrupt, NULL);
  interrupts_on();
}

void clock_pause(void) {
  if (bp_uses_timers)
    nvic(NVIC_DISABLE, TICK_SLOT);
  if (bp_pulse_count)
    nvic(NVIC_DISABLE, PULSE_SLOT);
}

void clock_resume(void) {
  if (bp_uses_timers)
    nvic(NVIC_ENABLE, TICK_SLOT);
  if (bp_pulse_count)
    nvic(NVIC_ENABLE, PULSE_SLOT);
}
