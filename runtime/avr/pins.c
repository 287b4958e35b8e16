// Digital pins. A pin known at compile time takes one instruction.

#include "avr/avr.h"
#include "timing.h"

// A port is three registers in a row.
enum { INPUT_REGISTER, DIRECTION_REGISTER, OUTPUT_REGISTER };

// `sbi` and `cbi` reach the first 32 I/O registers.
enum { BIT_ADDRESSABLE_COUNT = 32 };

static INLINED uint16_t register_address(bp_pin pin, uint8_t which) {
  uint8_t port = pin / 8;
#ifdef PINH
  // Ports from H on lie apart from the others.
  enum { PORT_H = 'H' - 'A' };
  if (port >= PORT_H)
    return _SFR_MEM_ADDR(PINH) + (uint8_t)(3 * (port - PORT_H)) + which;
#endif
  return (uint8_t)(_SFR_MEM_ADDR(PINB) + 3 * (port - 1) + which);
}

static INLINED uint8_t mask_of(bp_pin pin) {
  // A shift by a variable count would be a loop.
  uint8_t mask = pin & 1 ? 2 : 1;
  if (pin & 2)
    mask <<= 2;
  if (pin & 4)
    mask = __builtin_rotateleft8(mask, 4);
  return mask;
}

__attribute__((noinline)) static void change_any_bit(bp_pin pin, uint8_t which,
                                                     bool set) {
  uint16_t address = register_address(pin, which);
  uint8_t mask = mask_of(pin);
  uint8_t status = interrupts_off();
  uint8_t bits = _MMIO_BYTE(address);
  _MMIO_BYTE(address) = set ? bits | mask : bits & ~mask;
  interrupts_restore(status);
}

// In C the two arms could be merged into a load and a store, between which a
// handler's change to the port would be lost.
static INLINED void change_bit(bp_pin pin, uint8_t which, bool set) {
  uint16_t io_address = register_address(pin, which) - __SFR_OFFSET;
  uint8_t bit = pin % 8;
  if (!__builtin_constant_p(io_address) || !__builtin_constant_p(bit) ||
      io_address >= BIT_ADDRESSABLE_COUNT)
    change_any_bit(pin, which, set);
  else if (set)
    __asm__ volatile("sbi %0, %1" ::"n"(io_address), "n"(bit));
  else
    __asm__ volatile("cbi %0, %1" ::"n"(io_address), "n"(bit));
}

INLINED void hal_pin_open(bp_pin pin, uint8_t mode) {
  change_bit(pin, DIRECTION_REGISTER, mode == HAL_OUTPUT);
  // An input's output bit switches its pull-up.
  if (mode != HAL_OUTPUT) {
    change_bit(pin, OUTPUT_REGISTER, mode == HAL_INPUT_PULLUP);
  } else if (bp_led_sink_pin != BP_NO_PIN && pin == bp_led_pin) {
    change_bit(bp_led_sink_pin, OUTPUT_REGISTER, false);
    change_bit(bp_led_sink_pin, DIRECTION_REGISTER, true);
  }
}

INLINED void hal_pin_write(bp_pin pin, bool high) {
  change_bit(pin, OUTPUT_REGISTER, high);
}

static INLINED bool read_bit(bp_pin pin) {
  return _MMIO_BYTE(register_address(pin, INPUT_REGISTER)) & mask_of(pin);
}

__attribute__((noinline)) static bool read_any_bit(bp_pin pin) {
  return read_bit(pin);
}

INLINED bool hal_pin_read(bp_pin pin) {
  if (!__builtin_constant_p(pin))
    return read_any_bit(pin);
  // A level takes a cycle to reach the input register, so without this a read
  // straight after a write would see the old one.
  __asm__ volatile("nop");
  return read_bit(pin);
}

INLINED quick_pin quick_pin_of(bp_pin pin) {
  return (quick_pin){&_MMIO_BYTE(register_address(pin, INPUT_REGISTER)),
                     mask_of(pin)};
}

INLINED bool quick_read(quick_pin pin) { return *pin.input & pin.mask; }

// A 1 that is written to the input register turns the output over, and no
// handler can come in the middle of that.
INLINED void quick_write(quick_pin pin, bool high) {
  *pin.input = (pin.input[OUTPUT_REGISTER] ^ -high) & pin.mask;
}
