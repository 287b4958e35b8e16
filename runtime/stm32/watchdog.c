// The independent watchdog. Once it runs, only a reset stops it.

#include "rtc/rtc.h"
#include "stm32/stm32.h"

enum { DIVISOR = 128, DIVIDE_BY_128 = 5 };

static bool has_fired;

// The causes pile up until they are cleared.
void watchdog_start(void) {
  if (!bp_asks_watchdog)
    return;
  has_fired = RCC_CSR & RCC_IWDGRSTF;
  RCC_CSR |= RCC_RMVF;
}

// A new setting takes five cycles of the watchdog's own clock to arrive.
static void await_setting(void) {
  enum { UPDATING = 3, AT_LEAST_50_MS = 2100000 };
  await_bits(&IWDG_SR, UPDATING, 0, AT_LEAST_50_MS);
}

void hal_watchdog_on(uint16_t ms) {
  IWDG_KR = IWDG_START;
  IWDG_KR = IWDG_UNLOCK;
  IWDG_PR = DIVIDE_BY_128;
  IWDG_RLR = ms * LSI_KHZ / DIVISOR + 1;
  await_setting();
  hal_watchdog_feed();
}

void hal_watchdog_feed(void) { IWDG_KR = IWDG_RELOAD; }

uint32_t watchdog_ticks(void) { return IWDG_RLR * (DIVISOR / RTC_DIVISOR); }

bool hal_watchdog_fired(void) { return has_fired; }
