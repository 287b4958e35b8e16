// `delay micros`. A short wait is counted in cycles, and a long one watches the
// timer, which makes up for the time that handlers take.

#include "avr/avr.h"
#include "firmware/stopwatch.h"

enum { LONGEST_COUNTED_US = 500, CYCLES_PER_TURN = 4 };

__attribute__((noinline)) static void count_out(uint16_t us) {
  enum { TURNS_OF_CALL = 4 };
  uint32_t turns_per_256_us =
      (bp_clock_hz / CYCLES_PER_TURN * 16 + 62499) / 62500;
  uint16_t turns = turns_per_256_us % 256
                       ? us * turns_per_256_us >> 8
                       : us * (uint16_t)(turns_per_256_us >> 8);
  if (turns > TURNS_OF_CALL)
    spin(turns - TURNS_OF_CALL);
}

// A look at the timer takes 2 us, so the last stretch is counted too.
__attribute__((noinline)) static void watch_for(bp_uint us) {
  enum { PART_US = 1000, COUNTED_CYCLES = 256, CYCLES_OF_CALL = 68 };
  uint16_t count = fine_count();
  uint8_t cycles_per_tick =
      (bp_clock_hz / 1000 + fine_ticks_per_ms() / 2) / fine_ticks_per_ms();
  int32_t left = -(COUNTED_CYCLES + CYCLES_OF_CALL) / cycles_per_tick;
  while (us) {
    uint16_t part = us < PART_US + LONGEST_COUNTED_US ? us : PART_US;
    us -= part;
    left += us ? fine_ticks_per_ms() : (int32_t)fine_ticks_in(part);
    while (left > 0)
      left -= take_ticks(&count);
  }
  int16_t rest = (int16_t)left + COUNTED_CYCLES / cycles_per_tick;
  if (rest > (CYCLES_PER_TURN - 1) / cycles_per_tick)
    spin((uint16_t)(rest * cycles_per_tick) / CYCLES_PER_TURN);
}

INLINED void hal_delay_micros(bp_uint us) {
  if (us > LONGEST_COUNTED_US)
    watch_for(us);
  else if (__builtin_constant_p(us))
    spin(((uint32_t)us * (bp_clock_hz / 1000) + 3999) / 4000);
  else
    count_out(us);
}
