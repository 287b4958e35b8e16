// The count of microseconds, as the clock of pulses and of serial ports.

#include "cortex-m/cortex-m.h"
#include "firmware/pulses.h"
#include "firmware/stopwatch.h"

INLINED quick_pin quick_pin_of(bp_pin pin) { return pin; }

INLINED bool quick_read(quick_pin pin) { return hal_pin_read(pin); }

INLINED void quick_write(quick_pin pin, bool high) { hal_pin_write(pin, high); }

INLINED uint16_t fine_ticks_per_ms(void) { return 1000; }

INLINED uint32_t fine_time(void) { return now_us(); }

INLINED uint16_t fine_count(void) { return now_us(); }

INLINED uint16_t fine_ticks_between(uint16_t earlier, uint16_t later) {
  return later - earlier;
}

INLINED uint32_t pulse_ticks_per_us(void) { return 1 << 16; }

INLINED uint32_t pulse_clock(void) { return now_us(); }

INLINED void pulse_await(uint32_t time) {
  while (!is_past(time))
    ;
}
