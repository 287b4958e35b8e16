// `pixels write`.

#include "pixels/pixels.h"
#include "rtc/rtc.h"
#include "stm32/stm32.h"

void hal_pixels_write(bp_pin pin, const char *bytes, bool in_flash,
                      uint8_t stride, size_t count) {
  (void)in_flash;
  uint32_t bit = 1UL << pin % 16;
  begin_pixels(pin);
  bool was_held = handlers_are_held();
  uint8_t before = hal_hold();
  hal_pulse_finish();
  sharpen_edges(pin);
  clock_add(send_pixels((pixel_pin){&GPIO_BSRR(pin), bit, bit << 16}, bytes,
                        stride, count));
  if (!was_held)
    clock_tell_timers();
  hal_release(before);
}
