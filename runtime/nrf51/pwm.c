// PWM in software, on any pins: this chip has no unit for it. An output is the
// chip's number of its pin.
//
// TIMER1 counts from 0 to 255 in 2 ms, and interrupts wherever a pin is due to
// change. A handler of the program can make that late. The timer has the alarm
// of `pulse write` too.

#include "firmware/pulses.h"
#include "nrf51/nrf51.h"

enum { NEXT_CHANGE, NOW, PULSE_ALARM };

static struct {
  uint8_t duty;
  bp_pin pin;
} pulsed[32];
static uint8_t pulsed_count;

static uint8_t count(void) {
  TIMER1_TASKS_CAPTURE(NOW) = 1;
  return TIMER1_CC(NOW);
}

static void drive_pins(void) {
  TIMER1_EVENTS_COMPARE(NEXT_CHANGE) = 0;
  uint32_t now = count(), next = 256, high = 0, low = 0;
  for (uint8_t index = 0; index < pulsed_count; ++index) {
    uint32_t duty = pulsed[index].duty;
    *(now < duty ? &high : &low) |= 1UL << pulsed[index].pin;
    if (now < duty && duty < next)
      next = duty;
  }
  GPIO_OUTSET = high;
  GPIO_OUTCLR = low;
  TIMER1_CC(NEXT_CHANGE) = next % 256;
  if ((uint8_t)(count() - now) >= next - now)
    nvic(NVIC_PEND, TIMER1_SLOT);
}

HANDLER(TIMER1_SLOT) {
  if (bp_pulse_count && TIMER1_EVENTS_COMPARE(PULSE_ALARM)) {
    TIMER1_EVENTS_COMPARE(PULSE_ALARM) = 0;
    pulses_run();
  }
  if (bp_pwm_outputs)
    drive_pins();
}

void pwm_start(void) {
  if (!bp_pwm_outputs && !bp_pulse_count)
    return;
  TIMER1_BITMODE = TIMER_8_BITS;
  TIMER1_PRESCALER = TIMER_PRESCALER_125_KHZ;
  if (bp_pwm_outputs)
    TIMER1_INTENSET = TIMER_INTEN_COMPARE(NEXT_CHANGE);
  ENABLE_HANDLER(TIMER1_SLOT);
  TIMER1_TASKS_START = 1;
}

// A halt inside a handler keeps every other from running.
bool pwm_outlast_halt(void) {
  if (!bp_pwm_outputs || !pulsed_count)
    return false;
  drive_pins();
  return true;
}

INLINED uint8_t pulse_lead(void) { return 48; }

INLINED uint8_t pulse_turnaround(void) { return 48; }

void pulse_set_alarm(uint32_t time) {
  enum { US_PER_TICK = 8, NEAREST = 2, FURTHEST = 250 };
  int32_t ticks = (int32_t)(time - pulse_clock()) / US_PER_TICK;
  TIMER1_CC(PULSE_ALARM) = (count() + (ticks < NEAREST    ? NEAREST
                                       : ticks > FURTHEST ? FURTHEST
                                                          : ticks)) %
                           256;
  TIMER1_EVENTS_COMPARE(PULSE_ALARM) = 0;
  TIMER1_INTENSET = TIMER_INTEN_COMPARE(PULSE_ALARM);
}

void pulse_cancel_alarm(void) {
  TIMER1_INTENCLR = TIMER_INTEN_COMPARE(PULSE_ALARM);
}

void hal_pwm_stop(bp_pin pin, uint8_t output) {
  (void)output;
  uint8_t before = hal_hold();
  for (uint8_t index = 0; index < pulsed_count; ++index)
    if (pulsed[index].pin == pin)
      pulsed[index] = pulsed[--pulsed_count];
  hal_release(before);
}

void hal_pwm_write(bp_pin pin, uint8_t output, uint8_t duty) {
  uint8_t before = hal_hold();
  hal_pwm_stop(pin, output);
  if (duty == 0 || duty == UINT8_MAX) {
    hal_pin_write(pin, duty);
  } else {
    pulsed[pulsed_count].duty = duty + (duty >> 7);
    pulsed[pulsed_count++].pin = pin;
    nvic(NVIC_PEND, TIMER1_SLOT);
  }
  hal_pin_open(pin, HAL_OUTPUT);
  hal_release(before);
}
