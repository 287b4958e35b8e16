// The rate of a USART, for the console and for `uart open`.

#ifndef BIPLANC_RUNTIME_ATMEGA_USART_H
#define BIPLANC_RUNTIME_ATMEGA_USART_H

#include "avr/avr.h"

#ifndef USART_RX_vect_num
#define USART_RX_vect_num USART0_RX_vect_num
#endif

enum { MAX_DIVISOR = 4096 };

// A bit lasts 8 cycles times this at double speed, and twice that otherwise.
static inline uint32_t divisor_for(uint32_t baud) {
  return (bp_clock_hz / 4 / baud + 1) / 2;
}

static INLINED inline bool can_make(uint32_t baud) {
  uint32_t divisor = baud ? divisor_for(baud) : 0;
  if (!divisor || divisor > 2 * MAX_DIVISOR)
    return false;
  // Past 4%, the far end samples the last bit of a frame outside it.
  uint32_t actual = bp_clock_hz / 8 / divisor;
  return (actual > baud ? actual - baud : baud - actual) <= baud / 25;
}

#endif
