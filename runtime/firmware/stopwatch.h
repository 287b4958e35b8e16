// Time by the chip's finest clock, for a loop that looks at it all the while.

#ifndef BIPLANC_RUNTIME_FIRMWARE_STOPWATCH_H
#define BIPLANC_RUNTIME_FIRMWARE_STOPWATCH_H

#include "firmware/firmware.h"
#include "timing.h"

// The chip provides these. The count may start again each millisecond.
uint16_t fine_count(void);
uint16_t fine_ticks_between(uint16_t earlier, uint16_t later);

// Gives the ticks since `count`, and brings that up to date.
static INLINED inline uint16_t take_ticks(uint16_t *count) {
  clock_keep_up();
  uint16_t earlier = *count;
  *count = fine_count();
  return fine_ticks_between(earlier, *count);
}

static INLINED inline uint32_t fine_ticks_in(uint32_t us) {
  return scale(us, ((uint32_t)fine_ticks_per_ms() << 16) / 1000);
}

#endif
