// The timer of `pulse write`: 8 bits, at a 64th of the clock.

#include "firmware/pulses.h"
#include "avr/avr.h"

#ifdef TCNT2
#define OF_TIMER(zero, two) (*(bp_pulse_timer ? &(two) : &(zero)))
#else
#define OF_TIMER(zero, two) zero
#define TIMSK0 TIMSK
#define TIFR0 TIFR
#endif
#define COUNT OF_TIMER(TCNT0, TCNT2)

// An ATtiny's console has compare A's handler, though never in the same image.
HANDLER(TIMER0_COMPB_vect_num) { pulses_run(); }
#ifdef TCNT2
HANDLER(TIMER2_COMPB_vect_num) { pulses_run(); }
#endif

void pulses_start(void) {
  if (!bp_pulse_count)
    return;
  if (!bp_pulse_timer) {
    HAL_KEEP_HANDLER(TIMER0_COMPB_vect_num);
    TCCR0B = _BV(CS01) | _BV(CS00);
    return;
  }
#ifdef TCNT2
  HAL_KEEP_HANDLER(TIMER2_COMPB_vect_num);
  TCCR2B = _BV(CS22);
#endif
}

INLINED uint32_t pulse_ticks_per_us(void) {
  return (bp_clock_hz / 125 * 16 + 62) / 125;
}

INLINED uint8_t pulse_lead(void) { return 6; }

INLINED uint8_t pulse_turnaround(void) { return 8; }

// No alarm is as much as a lap away, so none goes unseen.
uint32_t pulse_clock(void) {
  static uint32_t ticks;
  return ticks += (uint8_t)(COUNT - ticks);
}

INLINED void pulse_await(uint32_t time) {
  while ((uint8_t)(time - COUNT - 1) < pulse_lead() + pulse_turnaround())
    ;
}

INLINED void pulse_set_alarm(uint32_t time) {
  enum { NEAREST = 2, FURTHEST = 192 };
  uint32_t now = pulse_clock();
  // A match comes as the count leaves the value.
  int32_t ticks = (int32_t)(time - now) - 1;
  OF_TIMER(OCR0B, OCR2B) = now + (ticks < NEAREST    ? NEAREST
                                  : ticks > FURTHEST ? FURTHEST
                                                     : ticks);
  OF_TIMER(TIFR0, TIFR2) = _BV(OCF0B);
  OF_TIMER(TIMSK0, TIMSK2) |= _BV(OCIE0B);
}

INLINED void pulse_cancel_alarm(void) {
  OF_TIMER(TIMSK0, TIMSK2) &= ~_BV(OCIE0B);
}
