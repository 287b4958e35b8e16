// The masks of the interrupts that run the program's handlers, for
// avr/interrupts.c. Interrupts are off while they change.

#ifndef BIPLANC_RUNTIME_ATTINY_MASKS_H
#define BIPLANC_RUNTIME_ATTINY_MASKS_H

#include "avr/avr.h"

static INLINED inline void mask_handlers(void) {
  GPIOR0 |= _BV(FLAG_MASKED);
  if (clock_counts_milliseconds())
    TIMSK &= ~_BV(TOIE1);
  if (bp_listened_lines)
    GIMSK &= ~_BV(INT0);
}

static INLINED inline void unmask_handlers(void) {
  GPIOR0 &= ~_BV(FLAG_MASKED);
  if (clock_counts_milliseconds())
    TIMSK |= _BV(TOIE1);
  if (bp_listened_lines && bit_is_set(GPIOR0, FLAG_LISTENS_TO_INT0))
    GIMSK |= _BV(INT0);
}

// Whether an interrupt is enabled that the runtime has no handler for.
static INLINED inline bool c_expects_interrupts(void) {
  return c_can_run() &&
         ((TIMSK & (_BV(OCIE1A) | _BV(OCIE0B) | _BV(TOIE0) |
                    (clock_counts_milliseconds() ? 0 : _BV(TOIE1)))) |
          (GIMSK & _BV(INT0)) | (USICR & (_BV(USISIE) | _BV(USIOIE))) |
          (WDTCR & _BV(WDIE)) | (EECR & _BV(EERIE)) | (ACSR & _BV(ACIE)) |
          (ADCSRA & _BV(ADIE)));
}

#endif
