// PWM at about 1 kHz. An output is its slice times two, plus 0 for A or 1 for
// B.

#include "rp2040/rp2040.h"

void hal_pwm_write(bp_pin pin, uint8_t output, uint8_t duty) {
  enum { TICKS_PER_STEP = 4, TICKS = 255 * TICKS_PER_STEP };
  uint8_t slice = output / 2;
  uint8_t shift = output % 2 * 16;
  uint8_t before = hal_hold();
  // The divisor has four bits after the point.
  PWM_DIV(slice) = bp_clock_hz / (TICKS * 1000 / 16);
  PWM_TOP(slice) = TICKS - 1;
  PWM_CC(slice) = (PWM_CC(slice) & ~(0xFFFFUL << shift)) |
                  (uint32_t)duty * TICKS_PER_STEP << shift;
  PWM_CSR(slice) = 1;
  hal_pin_write(pin, duty == UINT8_MAX);
  SIO_GPIO_OE_SET = 1UL << pin;
  PAD(pin) = PAD_DIGITAL;
  GPIO_CTRL(pin) = FUNCTION_PWM;
  hal_release(before);
}

INLINED void hal_pwm_stop(bp_pin pin, uint8_t output) {
  (void)output;
  GPIO_CTRL(pin) = FUNCTION_SIO;
}

bool pwm_outlast_halt(void) { return false; }
