// `pixels write`.

#include "pixels/pixels.h"
#include "nrf51/nrf51.h"

void hal_pixels_write(bp_pin pin, const char *bytes, bool in_flash,
                      uint8_t stride, size_t count) {
  (void)in_flash;
  begin_pixels(pin);
  uint8_t before = hal_hold();
  hal_pulse_finish();
  send_pixels((pixel_pin){&GPIO_OUTSET, 1UL << pin, 1UL << pin}, bytes, stride,
              count);
  hal_release(before);
}
