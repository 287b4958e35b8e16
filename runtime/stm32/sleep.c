// The Stop mode of `sleep deep`, in which only the LSI oscillator runs.

#include "rtc/rtc.h"
#include "stm32/stm32.h"

bool rtc_start(void) {
  enum { AT_LEAST_1_MS = 42000 };
  static bool is_running;
  if (is_running)
    return true;
  RCC_CSR |= RCC_LSION;
  if (!(RCC_CSR & RCC_LSION))
    return false;
  await_bits(&RCC_CSR, RCC_LSIRDY, RCC_LSIRDY, AT_LEAST_1_MS);
  enable_clock(&RCC_APB1ENR, APB1_BACKUP);
  PWR_CR |= PWR_DBP;
  (void)PWR_CR;
  // Once the RTC has a source, only a reset of its domain gives it another.
  uint32_t source = RCC_BDCR & RCC_RTCSEL;
  if (source && source != RCC_RTCSEL_LSI) {
    RCC_BDCR = RCC_BDRST;
    RCC_BDCR = 0;
  }
  RCC_BDCR = RCC_RTCSEL_LSI | RCC_RTCEN;
  rtc_configure();
  EXTI_RTSR |= 1UL << RTC_LINE;
  is_running = true;
  return true;
}

// The alarm is gone again before interrupts are on, so it needs no handler.
void rtc_sleep(uint16_t ticks) {
  EXTI_PR = 1UL << RTC_LINE;
  EXTI_IMR |= 1UL << RTC_LINE;
  nvic(NVIC_ENABLE, RTC_SLOT);
  rtc_set_alarm(ticks);
  uint32_t power = PWR_CR;
  PWR_CR = (power & ~PWR_PDDS) | PWR_THRIFTY_STOP;
  sleep_deeply();
  PWR_CR = power;
  EXTI_IMR &= ~(1UL << RTC_LINE);
  rtc_clear_alarm();
  EXTI_PR = 1UL << RTC_LINE;
  nvic(NVIC_DISABLE, RTC_SLOT);
  nvic(NVIC_UNPEND, RTC_SLOT);
}

// The chip wakes on a slower clock, at which the console would receive rubbish.
void power_down(void) {
  if (bp_uses_input)
    USART_CR1(0) &= ~USART_RE;
  if (bp_uses_adc)
    ADC_CR2 = 0;
}

void power_up(void) {
  start_clocks();
  if (bp_uses_adc)
    adc_start();
  if (bp_uses_input)
    USART_CR1(0) |= USART_RE;
}
