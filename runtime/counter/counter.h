// For the chips whose clock is a 32-bit count of microseconds.
//
// The count is never stopped, so there is no drift, and no tick to wake the
// chip. It wraps after 71 minutes, and the chip calls hal_millis twice in that
// time so that no lap is missed.

#ifndef BIPLANC_RUNTIME_COUNTER_COUNTER_H
#define BIPLANC_RUNTIME_COUNTER_COUNTER_H

#include "cortex-m/cortex-m.h"

#define HALF_LAP_US 0x80000000UL

// Keeps the timers' time through a sleep that is longer than a lap.
void save_timers_time(void);

// Runs the program's timers, and gives the time of their next tick.
uint32_t run_timers(void);

#endif
