// What PWM has in common on every AVR.

#include "avr/avr.h"

INLINED void hal_pwm_write(bp_pin pin, uint8_t output, uint8_t duty) {
  uint8_t before = interrupts_off();
  // A timer cannot keep the pin steady at both ends of its range.
  if (duty == 0 || duty == UINT8_MAX) {
    hal_pin_write(pin, duty);
    pwm_disconnect(output);
  } else {
    pwm_connect(output, duty);
  }
  hal_pin_open(pin, HAL_OUTPUT);
  interrupts_restore(before);
}

INLINED void hal_pwm_stop(bp_pin pin, uint8_t output) {
  (void)pin;
  uint8_t before = interrupts_off();
  pwm_disconnect(output);
  interrupts_restore(before);
}
