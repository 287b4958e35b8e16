// The registers that the STM32F103 and F405 share, by their names in the
// reference manuals RM0008 and RM0090. f1.h and f4.h have the rest.

#ifndef BIPLANC_RUNTIME_STM32_STM32_H
#define BIPLANC_RUNTIME_STM32_STM32_H

#include "cortex-m/cortex-m.h"

// Some devices start a moment after their clock, which the read waits for.
static inline void enable_clock(volatile uint32_t *bus, uint32_t devices) {
  uint8_t before = hal_hold();
  *bus |= devices;
  hal_release(before);
  (void)*bus;
}

static inline void set_field(volatile uint32_t *address, uint8_t index,
                             uint8_t width, uint32_t value) {
  uint8_t shift = index * width;
  *address = (*address & ~(((1UL << width) - 1) << shift)) | value << shift;
}

#ifdef BP_STM32F103
#include "stm32/f1.h"
#else
#include "stm32/f4.h"
#endif

#define RCC_CR REGISTER(RCC)
enum { RCC_HSION = 1, RCC_HSEON = 1 << 16 };
enum { RCC_PLLON = 1 << 24, RCC_PLLRDY = 1 << 25 };
enum { RCC_SW_PLL = 2, RCC_SWS = 3 << 2, RCC_SWS_PLL = 2 << 2 };
enum { RCC_LSION = 1, RCC_LSIRDY = 2 };
enum { RCC_RTCSEL = 3 << 8, RCC_RTCSEL_LSI = 2 << 8 };
enum { RCC_RTCEN = 1 << 15, RCC_BDRST = 1 << 16 };
enum { RCC_RMVF = 1 << 24, RCC_IWDGRSTF = 1 << 29 };

#define PWR_CR REGISTER(0x40007000)
enum { PWR_PDDS = 2, PWR_DBP = 1 << 8 };

#define IWDG_KR REGISTER(0x40003000)
#define IWDG_PR REGISTER(0x40003004)
#define IWDG_RLR REGISTER(0x40003008)
#define IWDG_SR REGISTER(0x4000300C)
enum { IWDG_UNLOCK = 0x5555, IWDG_RELOAD = 0xAAAA, IWDG_START = 0xCCCC };

// The units of firmware/uarts.h are the console's, then those of APB1 from
// USART2 on, and last the F405's USART1.
enum { UNIT_OF_USART1 = 5 };
static INLINED inline uint32_t usart_of(uint8_t unit) {
  return !unit                    ? USART
         : unit == UNIT_OF_USART1 ? 0x40011000
                                  : 0x40004000 + 0x400 * unit;
}
#define USART_SR(unit) REGISTER(usart_of(unit))
#define USART_DR(unit) REGISTER(usart_of(unit) + 0x04)
#define USART_BRR(unit) REGISTER(usart_of(unit) + 0x08)
#define USART_CR1(unit) REGISTER(usart_of(unit) + 0x0C)
enum { USART_FE = 2 };
enum { USART_ORE = 8, USART_RXNE = 32, USART_TC = 64, USART_TXE = 128 };
enum { USART_RE = 4, USART_TE = 8, USART_RXNEIE = 1 << 5, USART_UE = 1 << 13 };

#define ADC_SR REGISTER(ADC1)
#define ADC_CR2 REGISTER(ADC1 + 0x08)
#define ADC_SMPR1 REGISTER(ADC1 + 0x0C)
#define ADC_SMPR2 REGISTER(ADC1 + 0x10)
#define ADC_SQR3 REGISTER(ADC1 + 0x34)
#define ADC_DR REGISTER(ADC1 + 0x4C)
enum { ADC_EOC = 2, ADC_ADON = 1 };

#define EXTI_IMR REGISTER(EXTI)
#define EXTI_RTSR REGISTER(EXTI + 0x08)
#define EXTI_FTSR REGISTER(EXTI + 0x0C)
#define EXTI_PR REGISTER(EXTI + 0x14)

#define TIM(n)                                                                 \
  ((n) == 1 ? TIM1 : (n) == 8 ? TIM1 + 0x400 : 0x40000000 + 0x400 * ((n) - 2))
#define TIM_CR1(n) REGISTER(TIM(n))
#define TIM_DIER(n) REGISTER(TIM(n) + 0x0C)
#define TIM_SR(n) REGISTER(TIM(n) + 0x10)
#define TIM_EGR(n) REGISTER(TIM(n) + 0x14)
#define TIM_CCMR(n, pair) REGISTER(TIM(n) + 0x18 + 4 * (pair))
#define TIM_CCER(n) REGISTER(TIM(n) + 0x20)
#define TIM_CNT(n) REGISTER(TIM(n) + 0x24)
#define TIM_PSC(n) REGISTER(TIM(n) + 0x28)
#define TIM_ARR(n) REGISTER(TIM(n) + 0x2C)
#define TIM_CCR(n, channel) REGISTER(TIM(n) + 0x34 + 4 * (channel))
#define TIM_BDTR(n) REGISTER(TIM(n) + 0x44)
enum { TIM_PWM_WITH_PRELOAD = 0x68, TIM_MOE = 1 << 15, TIM_LAP = 255 };

void start_clocks(void);
// The cycles of the unit's bus in a bit.
uint32_t usart_divisor(uint8_t unit, uint32_t baud);
// Has it count round TIM_LAP about once a millisecond.
void start_timer(uint8_t timer);
void pulses_start(void);
// Called each millisecond, which has to do for an alarm in QEMU.
void pulses_tick(void);
// Has the timers run as soon as handlers may.
void clock_tell_timers(void);
void rtc_configure(void);
void rtc_set_alarm(uint16_t ticks);
void rtc_clear_alarm(void);
void adc_start(void);
void watchdog_start(void);

#endif
