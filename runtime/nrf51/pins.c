// Digital pins.

#include "nrf51/nrf51.h"

INLINED void hal_pin_write(bp_pin pin, bool high) {
  if (high)
    GPIO_OUTSET = 1UL << pin;
  else
    GPIO_OUTCLR = 1UL << pin;
}

// The register also holds the level that a pin's interrupt waits for.
static INLINED void configure(bp_pin pin, uint32_t bits) {
  if (!bp_listened_lines) {
    GPIO_PIN_CNF(pin) = bits;
    return;
  }
  uint8_t before = hal_hold();
  GPIO_PIN_CNF(pin) = (GPIO_PIN_CNF(pin) & GPIO_SENSE) | bits;
  if (bits & GPIO_DIR_OUTPUT)
    lines_note_output(pin);
  hal_release(before);
}

INLINED void hal_pin_open(bp_pin pin, uint8_t mode) {
  if (mode != HAL_OUTPUT) {
    configure(pin, mode == HAL_INPUT_PULLUP     ? GPIO_PULL_UP
                   : mode == HAL_INPUT_PULLDOWN ? GPIO_PULL_DOWN
                                                : 0);
    return;
  }
  configure(pin, GPIO_DIR_OUTPUT);
  if (bp_led_sink_pin != BP_NO_PIN && pin == bp_led_pin) {
    hal_pin_write(bp_led_sink_pin, false);
    GPIO_PIN_CNF(bp_led_sink_pin) = GPIO_DIR_OUTPUT;
  }
}

// Only this register is loaded, which lib/Emulate/Qemu/QemuAlarm.cpp relies on.
static INLINED uint32_t read_port_at_mark(void) {
  register uint32_t levels __asm__("r3");
  __asm__ volatile(MARK("port") "ldr %0, [%1]" : "=l"(levels) : "l"(&GPIO_IN));
  return levels;
}

bool hal_pin_read(bp_pin pin) {
  // A pin that was never opened is an input on other boards. Here it is cut
  // off.
  if (GPIO_PIN_CNF(pin) & GPIO_INPUT_DISCONNECT) {
    GPIO_PIN_CNF(pin) = 0;
    // The level needs a moment to reach the register.
    (void)GPIO_PIN_CNF(pin);
  }
  // A run has to know of a read that a part answers, or that is made with
  // handlers held back.
  return read_port_at_mark() >> pin & 1;
}
