// The watchdog. Once it runs, only a reset stops it or changes its time.

#include "nrf51/nrf51.h"
#include "rtc/rtc.h"

static bool has_fired;

// The causes pile up until they are cleared.
void watchdog_start(void) {
  if (!bp_asks_watchdog)
    return;
  has_fired = POWER_RESETREAS & RESETREAS_DOG;
  POWER_RESETREAS = RESETREAS_DOG;
}

void hal_watchdog_on(uint16_t ms) {
  // At 32,768 Hz.
  WDT_CRV = ms * 33554UL >> 10;
  WDT_TASKS_START = 1;
  hal_watchdog_feed();
}

void hal_watchdog_feed(void) { WDT_RR0 = WDT_RELOAD; }

uint32_t watchdog_ticks(void) { return WDT_CRV / RTC_DIVISOR; }

bool hal_watchdog_fired(void) { return has_fired; }
