// For the chips on which only a real-time counter runs during `sleep deep`.
// Interrupts are off for all of these, which the chip provides.

#ifndef BIPLANC_RUNTIME_RTC_RTC_H
#define BIPLANC_RUNTIME_RTC_RTC_H

#include "cortex-m/cortex-m.h"

// It ticks every fourth cycle of the oscillator that the watchdog has too.
enum { RTC_DIVISOR = 4, RTC_MASK = 0x7FFF, RTC_FEWEST_TICKS = 4 };

// False in QEMU, which has no such counter.
bool rtc_start(void);
// It counts up, in the bits of RTC_MASK.
uint16_t rtc_count(void);
// Sleeps for that many ticks, or one more, unless a handler comes due.
void rtc_sleep(uint16_t ticks);
// The least that the watchdog allows between two feeds.
uint32_t watchdog_ticks(void);

// Between these two, the crystal and the devices that need it are off.
void power_down(void);
void power_up(void);

// Between these two, now_us() stands still.
void clock_freeze(void);
void clock_thaw(void);
// Counts a millisecond that has passed, on a chip that counts them one by one.
void clock_take_tick(void);
// Tells the clock of time that it has not counted.
void clock_add(uint32_t ms);
// Sleeps with the clocks running, until about then or until a handler is due.
void clock_idle_until(uint32_t time_us);

#endif
