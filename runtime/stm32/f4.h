// Where the STM32F405 differs from the F103. Only stm32.h includes this.

#ifndef BIPLANC_RUNTIME_STM32_F4_H
#define BIPLANC_RUNTIME_STM32_F4_H

#define RCC 0x40023800
#define RCC_PLLCFGR REGISTER(RCC + 0x04)
#define RCC_CFGR REGISTER(RCC + 0x08)
#define RCC_BDCR REGISTER(RCC + 0x70)
#define RCC_CSR REGISTER(RCC + 0x74)
enum { LSI_KHZ = 32 };
#define RCC_AHB1ENR REGISTER(RCC + 0x30)
#define RCC_APB1ENR REGISTER(RCC + 0x40)
#define RCC_APB2ENR REGISTER(RCC + 0x44)
#define FLASH_ACR REGISTER(0x40023C00)
#define EXTICR(word) REGISTER(0x40013808 + 4 * (word))
#define EXTI 0x40013C00
#define ADC1 0x40012000
#define ADC_CCR REGISTER(0x40012304)
#define TIM1 0x40010000
// USART6.
#define USART 0x40011400
#define USART_SLOT 87
#define PULSE_SLOT 62
enum { PULSE_TIMER = 8 };
// The RTC's wake-up timer, and what it needs of APB1: PWR.
enum { RTC_SLOT = 19, RTC_LINE = 22, APB1_BACKUP = 1 << 28 };
// LPDS and FPDS.
enum { PWR_THRIFTY_STOP = 1 | 1 << 9 };

enum {
  APB2_TIM1 = 1,
  APB2_PULSE_TIMER = 2,
  APB2_USART = 1 << 5,
  APB2_ADC1 = 1 << 8,
  APB2_EXTICR = 1 << 14,
};

#define GPIO(pin) (0x40020000 + 0x400 * ((pin) / 16))
#define GPIO_MODER(pin) REGISTER(GPIO(pin))
#define GPIO_OSPEEDR(pin) REGISTER(GPIO(pin) + 0x08)
#define GPIO_PUPDR(pin) REGISTER(GPIO(pin) + 0x0C)
#define GPIO_IDR(pin) REGISTER(GPIO(pin) + 0x10)
#define GPIO_BSRR(pin) REGISTER(GPIO(pin) + 0x18)
#define GPIO_AFR(pin) REGISTER(GPIO(pin) + 0x20 + (pin) % 16 / 8 * 4)
enum { MODE_INPUT, MODE_OUTPUT, MODE_DEVICE, MODE_ANALOG };

// This converter needs no calibration.
enum { ADC_READY = 0, ADC_CAL = 0, ADC_SWSTART = 1 << 30 };
// 84 cycles for each of ten channels.
enum { ADC_SAMPLE_TIMES = 04444444444 };

enum { USART_FUNCTION = 8 };

static inline uint32_t apb1_hz(void) { return bp_clock_hz / 4; }

static inline uint32_t apb2_hz(void) { return bp_clock_hz / 2; }

// A timer runs at twice the rate of its bus.
static inline uint32_t timer_hz(uint8_t timer) {
  return timer == 1 || timer == 8 ? bp_clock_hz : bp_clock_hz / 2;
}

// Sets up all but the switch to the PLL, which takes 1 MHz and makes twice the
// clock. APB1 gets a quarter of the clock, and APB2 a half.
static inline void prepare_clocks(void) {
  enum { PREFETCH_AND_CACHES = 7 << 8, PPRE1_4 = 5 << 10, PPRE2_2 = 4 << 13 };
  enum { PLLN = 6, PLL_FROM_HSE = 1 << 22, PLLQ_7 = 7 << 24, KEPT = 1 << 29 };
  FLASH_ACR = PREFETCH_AND_CACHES | (bp_clock_hz - 1) / 30000000;
  RCC_CFGR = PPRE1_4 | PPRE2_2;
  RCC_PLLCFGR = KEPT | PLLQ_7 | PLL_FROM_HSE | bp_clock_hz / 500000 << PLLN |
                bp_crystal_hz / 1000000;
}

static inline void start_ports(void) {
  enum { PORTS_A_TO_E = 0x1F };
  enable_clock(&RCC_AHB1ENR, PORTS_A_TO_E);
}

static inline void set_adc_clock(void) {
  enum { ADCPRE_4 = 1 << 16 };
  ADC_CCR = ADCPRE_4;
}

static inline void set_pin_mode(bp_pin pin, uint8_t mode) {
  set_field(&GPIO_PUPDR(pin), pin % 16, 2,
            mode == HAL_INPUT_PULLDOWN ? 2 : mode == HAL_INPUT_PULLUP);
  set_field(&GPIO_MODER(pin), pin % 16, 2,
            mode == HAL_OUTPUT ? MODE_OUTPUT : MODE_INPUT);
}

// Of an output.
static inline void sharpen_edges(bp_pin pin) {
  enum { SPEED_25_MHZ = 1 };
  set_field(&GPIO_OSPEEDR(pin), pin % 16, 2, SPEED_25_MHZ);
}

static inline void give_pin_to_device(bp_pin pin, uint8_t function) {
  set_field(&GPIO_AFR(pin), pin % 8, 4, function);
  set_field(&GPIO_MODER(pin), pin % 16, 2, MODE_DEVICE);
}

static inline void connect_receiver(bp_pin pin, uint8_t function) {
  give_pin_to_device(pin, function);
}

// A pin reaches the converter only in a mode of its own.
static inline uint32_t begin_analog(bp_pin pin) {
  uint32_t before = GPIO_MODER(pin) >> pin % 16 * 2 & 3;
  set_field(&GPIO_MODER(pin), pin % 16, 2, MODE_ANALOG);
  return before;
}

static inline void end_analog(bp_pin pin, uint32_t before) {
  set_field(&GPIO_MODER(pin), pin % 16, 2, before);
}

#endif
