// Measuring a pulse, and sending levels, with interrupts on.

#include "firmware/stopwatch.h"

bp_uint hal_pulse_read(bp_pin pin, bool level, bp_uint timeout) {
  enum { EDGES_FROM_WITHIN_A_PULSE = 3 };
  quick_pin quick = quick_pin_of(pin);
  uint32_t limit = at_most(timeout, LONGEST_TIMEOUT_US);
  int32_t left = (int32_t)fine_ticks_in(limit), at_edge = 0, at_edge_before;
  bool seen = hal_pin_read(pin);
  uint8_t edges = EDGES_FROM_WITHIN_A_PULSE - (seen != level);
  uint16_t count = fine_count();
  do {
    uint16_t step;
    bool before = seen;
    do {
      seen = quick_read(quick);
      step = take_ticks(&count);
      left -= step;
      if (left < 0)
        return 0;
    } while (seen == before);
    // It came at some time in the last turn, which a handler may have
    // stretched.
    at_edge_before = at_edge;
    at_edge = left + step / 2;
  } while (--edges);
  uint32_t us_per_tick = (1000UL << 16) / fine_ticks_per_ms();
  uint32_t us =
      scale(at_edge_before - at_edge + fine_ticks_per_ms() / 2000, us_per_tick);
  return at_most(us ? us : 1, limit);
}

void send_levels(quick_pin pin, uint16_t bits, uint8_t count, uint32_t ticks) {
  uint16_t clock = fine_count();
  for (int32_t left = 0; count; --count, bits >>= 1) {
    quick_write(pin, bits & 1);
    for (left += (int32_t)ticks; left > 0;)
      left -= take_ticks(&clock);
  }
}
