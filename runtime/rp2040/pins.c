// Digital pins. Each change is a store of its own, which no handler can
// disturb.

#include "rp2040/rp2040.h"

INLINED void hal_pin_write(bp_pin pin, bool high) {
  if (high)
    SIO_GPIO_OUT_SET = 1UL << pin;
  else
    SIO_GPIO_OUT_CLR = 1UL << pin;
}

INLINED void hal_pin_open(bp_pin pin, uint8_t mode) {
  PAD(pin) = PAD_DIGITAL | (mode == HAL_INPUT_PULLUP     ? PAD_PULL_UP
                            : mode == HAL_INPUT_PULLDOWN ? PAD_PULL_DOWN
                                                         : 0);
  if (mode == HAL_OUTPUT)
    SIO_GPIO_OE_SET = 1UL << pin;
  else
    SIO_GPIO_OE_CLR = 1UL << pin;
  GPIO_CTRL(pin) = FUNCTION_SIO;
}

INLINED bool hal_pin_read(bp_pin pin) {
  restore_input(pin);
  // A level takes two cycles to reach the register, so without this a read
  // straight after a write would see the old one.
  __asm__ volatile("nop\n nop\n nop");
  return SIO_GPIO_IN >> pin & 1;
}
