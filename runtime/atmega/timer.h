// Timer 1 of an ATmega, for avr/clock.c. It counts CPU cycles.

#ifndef BIPLANC_RUNTIME_ATMEGA_TIMER_H
#define BIPLANC_RUNTIME_ATMEGA_TIMER_H

#include "avr/avr.h"

#define TIMER_FLAGS TIFR1
#define TIMER_MASKS TIMSK1

static inline uint16_t ticks_per_ms(void) { return (bp_clock_hz + 500) / 1000; }

static inline void timer_start(void) {
  if (timer_is_shared()) {
    // ICR1 can be written only in a mode that counts up to it.
    TCCR1A = _BV(WGM11);
    TCCR1B = _BV(WGM13) | _BV(WGM12);
    ICR1 = ticks_per_ms() - 1;
    TCCR1B = _BV(WGM13) | _BV(WGM12) | _BV(CS10);
  } else {
    OCR1A = ticks_per_ms() - 1;
    TCCR1B = _BV(WGM12) | _BV(CS10);
  }
}

static inline void timer_set_interrupts(uint8_t enabled) { TIMSK1 = enabled; }

// Has compare B match every millisecond from now.
static inline void timer_begin_delay(void) {
  // The handler of `millis` may run just as a delay ends, and would make `delay
  // 1` more than 0.5% long. Counting the call's own cycles leaves room for it.
  enum { CYCLES_OF_CALL = 28 };
  uint16_t count = TCNT1;
  if (bp_uses_millis &&
      __builtin_sub_overflow(count, (uint16_t)CYCLES_OF_CALL, &count))
    count += ticks_per_ms();
  // The count has moved on by the time of the write, so the first match is a
  // whole millisecond away.
  OCR1B = count;
  TIFR1 = _BV(OCF1B);
}

#endif
