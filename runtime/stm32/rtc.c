// The real-time clock, of which each of the two chips has its own kind.

#include "rtc/rtc.h"
#include "stm32/stm32.h"

#define RTC(offset) REGISTER(0x40002800 + (offset))

// Each such wait takes a few cycles of the slow oscillator.
static void await_flag(const volatile uint32_t *flags, uint32_t flag) {
  enum { AT_LEAST_2_MS = 84000 };
  await_bits(flags, flag, flag, AT_LEAST_2_MS);
}

#ifdef BP_STM32F103

#define RTC_CRH RTC(0x00)
#define RTC_CRL RTC(0x04)
#define RTC_PRLH RTC(0x08)
#define RTC_CNTH RTC(0x18)
#define RTC_CNTL RTC(0x1C)
#define RTC_ALRH RTC(0x20)
enum { RTC_ALRIE = 2, RTC_RSF = 8, RTC_CNF = 16, RTC_RTOFF = 32 };

// Clears every flag, and waits until the registers show the counter again.
void rtc_clear_alarm(void) {
  RTC_CRL = 0;
  await_flag(&RTC_CRL, RTC_RSF);
}

static void write_halves(volatile uint32_t *high, uint32_t value) {
  await_flag(&RTC_CRL, RTC_RTOFF);
  RTC_CRL = RTC_RSF | RTC_CNF;
  high[0] = value >> 16;
  high[1] = value & UINT16_MAX;
  RTC_CRL = RTC_RSF;
  await_flag(&RTC_CRL, RTC_RTOFF);
}

void rtc_configure(void) {
  rtc_clear_alarm();
  write_halves(&RTC_PRLH, RTC_DIVISOR - 1);
  RTC_CRH = RTC_ALRIE;
}

uint16_t rtc_count(void) { return RTC_CNTL & RTC_MASK; }

void rtc_set_alarm(uint16_t ticks) {
  uint32_t high, low;
  do {
    high = RTC_CNTH;
    low = RTC_CNTL;
  } while (high != RTC_CNTH);
  write_halves(&RTC_ALRH, (high << 16 | low) + ticks);
}

#else

#define RTC_CR RTC(0x08)
#define RTC_ISR RTC(0x0C)
#define RTC_PRER RTC(0x10)
#define RTC_WUTR RTC(0x14)
#define RTC_WPR RTC(0x24)
#define RTC_SSR RTC(0x28)
enum { RTC_WUCKSEL_4 = 2, RTC_BYPSHAD = 1 << 5 };
enum { RTC_WUTE = 1 << 10, RTC_WUTIE = 1 << 14 };
enum { RTC_WUTWF = 4, RTC_INITF = 1 << 6, RTC_INIT = 1 << 7 };

void rtc_clear_alarm(void) {
  RTC_CR = RTC_WUCKSEL_4 | RTC_BYPSHAD;
  RTC_ISR = 0;
}

// The count is the calendar's fraction of a "second", which is made a lap long.
void rtc_configure(void) {
  enum { FIRST_KEY = 0xCA, SECOND_KEY = 0x53, PREDIV_A = 16 };
  RTC_WPR = FIRST_KEY;
  RTC_WPR = SECOND_KEY;
  // The wake-up timer outlasts a reset, and has to stop before it is set.
  RTC_CR &= ~RTC_WUTE;
  await_flag(&RTC_ISR, RTC_WUTWF);
  RTC_ISR = RTC_INIT;
  await_flag(&RTC_ISR, RTC_INITF);
  RTC_PRER = RTC_MASK;
  RTC_PRER = (RTC_DIVISOR - 1) << PREDIV_A | RTC_MASK;
  rtc_clear_alarm();
}

// It is read straight from the counter, which may be changing.
uint16_t rtc_count(void) {
  uint32_t left;
  do
    left = RTC_SSR;
  while (left != RTC_SSR);
  return ~left & RTC_MASK;
}

void rtc_set_alarm(uint16_t ticks) {
  await_flag(&RTC_ISR, RTC_WUTWF);
  RTC_WUTR = ticks;
  RTC_CR = RTC_WUCKSEL_4 | RTC_BYPSHAD | RTC_WUTE | RTC_WUTIE;
}

#endif
