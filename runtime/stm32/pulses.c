// The alarm of `pulse write`: the second channel of a timer that counts as
// PWM's do. No pin has that channel, so the two can share the timer.

#include "firmware/pulses.h"
#include "stm32/stm32.h"

enum { CHANNEL = 1, CHANNEL_FLAG = 2 << CHANNEL };

HANDLER(PULSE_SLOT) { pulses_run(); }

void pulses_start(void) {
  if (!bp_pulse_count)
    return;
  start_timer(PULSE_TIMER);
  ENABLE_HANDLER(PULSE_SLOT);
}

void pulses_tick(void) {
  if (!TIM_CR1(PULSE_TIMER))
    nvic(NVIC_PEND, PULSE_SLOT);
}

INLINED uint8_t pulse_lead(void) { return 8 + 400000000 / bp_clock_hz; }

INLINED uint8_t pulse_turnaround(void) { return pulse_lead(); }

void pulse_cancel_alarm(void) { TIM_DIER(PULSE_TIMER) = 0; }

void pulse_set_alarm(uint32_t time) {
  // A tick takes a little less than this, so the alarm is never late.
  enum { US_PER_TICK = 4, NEAREST = 3, FURTHEST = 250 };
  int32_t ticks = (int32_t)(time - pulse_clock()) / US_PER_TICK;
  ticks = ticks < NEAREST ? NEAREST : ticks > FURTHEST ? FURTHEST : ticks;
  pulse_cancel_alarm();
  TIM_CCR(PULSE_TIMER, CHANNEL) = (TIM_CNT(PULSE_TIMER) + ticks) % TIM_LAP;
  TIM_SR(PULSE_TIMER) = ~CHANNEL_FLAG;
  nvic(NVIC_UNPEND, PULSE_SLOT);
  TIM_DIER(PULSE_TIMER) = CHANNEL_FLAG;
}
