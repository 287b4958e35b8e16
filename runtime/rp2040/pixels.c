// `pixels write`: the WS2812's bits, counted in cycles.

#include "rp2040/rp2040.h"

// Less the cycles that the code round the wait takes.
static INLINED uint16_t turns_in(uint32_t ns, uint32_t spent) {
  return (bp_clock_hz / 1000000 * ns / 1000 - spent) / 3;
}

__attribute__((noinline)) static void send(uint32_t mask, const char *bytes,
                                           uint8_t stride, size_t count) {
  enum { CYCLES_WHILE_HIGH = 3, CYCLES_WHILE_LOW = 16 };
  for (; count; --count, bytes += stride) {
    uint32_t byte = *bytes;
    for (uint32_t bit = 0x80; bit; bit >>= 1) {
      uint32_t high = byte & bit ? turns_in(800, CYCLES_WHILE_HIGH)
                                 : turns_in(400, CYCLES_WHILE_HIGH);
      uint32_t low =
          turns_in(1250, CYCLES_WHILE_HIGH + CYCLES_WHILE_LOW) - high;
      SIO_GPIO_OUT_SET = mask;
      spin(high);
      SIO_GPIO_OUT_CLR = mask;
      spin(low);
    }
  }
}

void hal_pixels_write(bp_pin pin, const char *bytes, bool in_flash,
                      uint8_t stride, size_t count) {
  (void)in_flash;
  const char both_bits = 0x55;
  begin_pixels(pin);
  uint8_t before = hal_hold();
  hal_pulse_finish();
  // A first run on no pin brings the code into the flash's cache.
  send(0, &both_bits, 0, 2);
  send(1UL << pin, bytes, stride, count);
  hal_release(before);
}
