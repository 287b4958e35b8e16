// The analogue-to-digital converter.

#include "avr/avr.h"

// Ten bits need a converter clock of at most this.
#define MAX_ADC_HZ 200000UL

#ifdef REFS2
#define SUPPLY_AS_REFERENCE 0
#define PIN_AS_REFERENCE _BV(REFS0)
#define REFERENCE_BITS (_BV(REFS2) | _BV(REFS1) | _BV(REFS0))
#else
#define SUPPLY_AS_REFERENCE _BV(REFS0)
#define PIN_AS_REFERENCE 0
#define REFERENCE_BITS (_BV(REFS1) | _BV(REFS0))
#endif

// Of 1.1 V.
#if defined REFS2 || defined MUX5
#define BANDGAP_AS_REFERENCE _BV(REFS1)
#else
#define BANDGAP_AS_REFERENCE (_BV(REFS1) | _BV(REFS0))
#endif

// The converter runs at the CPU's clock divided by two to this power.
static uint8_t prescaler_bits(void) {
  enum { SLOWEST = 7 };
  uint32_t ratio = (bp_clock_hz - 1) / MAX_ADC_HZ | 1;
  uint8_t bits = 32 - __builtin_clzl(ratio);
  return bits < SLOWEST ? bits : SLOWEST;
}

// A reference that the program or C has chosen stays: going back to the supply
// would short one that is wired to AREF.
static INLINED bool keeps_reference(void) {
  return bp_chooses_reference || c_can_run();
}

void adc_start(void) {
  if (bp_uses_adc && keeps_reference())
    ADMUX = SUPPLY_AS_REFERENCE;
}

void hal_adc_reference(uint8_t reference) {
  // The capacitor on an Arduino's AREF has to come down from the supply.
  enum { SETTLING_MS = 10 };
  uint8_t bits = reference == HAL_SUPPLY     ? SUPPLY_AS_REFERENCE
                 : reference == HAL_INTERNAL ? BANDGAP_AS_REFERENCE
                                             : PIN_AS_REFERENCE;
  if (!bp_uses_adc || (ADMUX & REFERENCE_BITS) == bits)
    return;
  ADMUX = bits;
  hal_adc_read(0);
  for (uint8_t halves = 2 * SETTLING_MS; halves; --halves) {
    clock_keep_up();
    spin(bp_clock_hz / 8000);
  }
}

uint16_t hal_adc_read(uint8_t channel) {
#ifdef MUX5
  ADCSRB =
      (c_can_run() ? ADCSRB & ~_BV(MUX5) : 0) | (channel & 8 ? _BV(MUX5) : 0);
#endif
  ADMUX = (keeps_reference() ? ADMUX & REFERENCE_BITS : SUPPLY_AS_REFERENCE) |
          (channel & 7);
  ADCSRA = _BV(ADEN) | _BV(ADSC) | prescaler_bits();
  loop_until_bit_is_clear(ADCSRA, ADSC);
  return ADC;
}
