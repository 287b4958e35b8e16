// The analogue-to-digital converter, which has 12 bits.

#include "rp2040/rp2040.h"

static void await_converter(void) {
  while (!(ADC_CS & ADC_READY))
    ;
}

static bool is_listened_to(bp_pin pin) {
  return (bp_listened_lines || c_can_run()) &&
         GPIO_PROC0_INTE(pin / 8) >> pin % 8 * 4 & 15;
}

uint16_t hal_adc_read(uint8_t channel) {
  // The pull-down that a pin has from reset would load the signal, and its
  // digital input draws current at a level between low and high.
  bp_pin pin = FIRST_ANALOG_PIN + channel;
  if (channel < ANALOG_PINS)
    CLEAR_BITS(PAD(pin)) =
        PAD_PULL_DOWN | (is_listened_to(pin) ? 0 : PAD_INPUT_ENABLE);
  await_converter();
  ADC_CS = ADC_EN | channel << ADC_AINSEL;
  ADC_CS = ADC_EN | channel << ADC_AINSEL | ADC_START_ONCE;
  await_converter();
  return ADC_RESULT >> 2 & 1023;
}
