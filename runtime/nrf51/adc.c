// The analogue-to-digital converter.

#include "nrf51/nrf51.h"

// Of 1.2 V, against the whole of the pin's voltage.
static bool uses_bandgap;

void hal_adc_reference(uint8_t reference) {
  uses_bandgap = reference == HAL_INTERNAL;
}

uint16_t hal_adc_read(uint8_t channel) {
  // A conversion takes 68 us.
  enum { AT_LEAST_125_US = 500 };
  ADC_CONFIG = ADC_RES_10_BITS | ADC_PSEL_AIN0 << channel |
               (uses_bandgap ? 0
                             : ADC_INPSEL_ONE_THIRD_OF_PIN |
                                   ADC_REFSEL_ONE_THIRD_OF_SUPPLY);
  ADC_ENABLE = 1;
  ADC_EVENTS_END = 0;
  ADC_TASKS_START = 1;
  await_bits(&ADC_EVENTS_END, 1, 1, AT_LEAST_125_US);
  uint16_t result = ADC_RESULT & 1023;
  // The converter keeps its pin from the GPIO for as long as it is selected.
  ADC_CONFIG = ADC_RES_10_BITS;
  ADC_ENABLE = 0;
  return result;
}
