// Where the STM32F103 differs from the F405. Only stm32.h includes this.

#ifndef BIPLANC_RUNTIME_STM32_F1_H
#define BIPLANC_RUNTIME_STM32_F1_H

#define RCC 0x40021000
#define RCC_CFGR REGISTER(RCC + 0x04)
#define RCC_APB2ENR REGISTER(RCC + 0x18)
#define RCC_APB1ENR REGISTER(RCC + 0x1C)
#define RCC_BDCR REGISTER(RCC + 0x20)
#define RCC_CSR REGISTER(RCC + 0x24)
enum { LSI_KHZ = 40 };
#define FLASH_ACR REGISTER(0x40022000)
#define DBGMCU_CR REGISTER(0xE0042004)
#define AFIO_MAPR REGISTER(0x40010004)
#define EXTICR(word) REGISTER(0x40010008 + 4 * (word))
#define EXTI 0x40010400
#define ADC1 0x40012400
#define TIM1 0x40012C00
// USART1.
#define USART 0x40013800
#define USART_SLOT 53
// TIM1's second channel is on the console's pin.
#define PULSE_SLOT 43
enum { PULSE_TIMER = 1 };
// The RTC's alarm, and what it needs of APB1: PWR and BKP.
enum { RTC_SLOT = 57, RTC_LINE = 17, APB1_BACKUP = 3 << 27 };
// LPDS.
enum { PWR_THRIFTY_STOP = 1 };

enum {
  APB2_EXTICR = 1,
  APB2_ADC1 = 1 << 9,
  APB2_TIM1 = 1 << 11,
  APB2_PULSE_TIMER = APB2_TIM1,
  APB2_USART = 1 << 14,
};

#define GPIO(pin) (0x40010800 + 0x400 * ((pin) / 16))
#define GPIO_CR(pin) REGISTER(GPIO(pin) + (pin) % 16 / 8 * 4)
#define GPIO_IDR(pin) REGISTER(GPIO(pin) + 0x08)
#define GPIO_BSRR(pin) REGISTER(GPIO(pin) + 0x10)

// Only a write of SWSTART, with EXTTRIG and EXTSEL, starts a conversion.
enum { ADC_READY = 1 << 20 | 7 << 17, ADC_SWSTART = 1 << 22 };
// 55.5 cycles for each of ten channels.
enum { ADC_SAMPLE_TIMES = 05555555555 };

static inline uint32_t apb1_hz(void) { return bp_clock_hz / 2; }

static inline uint32_t apb2_hz(void) { return bp_clock_hz; }

static inline uint32_t timer_hz(uint8_t timer) {
  (void)timer;
  return bp_clock_hz;
}

// Sets up all but the switch to the PLL. APB1 gets half the clock, and the ADC
// a sixth.
static inline void prepare_clocks(void) {
  enum { PREFETCH = 1 << 4, PPRE1_2 = 4 << 8, ADCPRE_6 = 2 << 14 };
  enum { PLL_FROM_HSE = 1 << 16, PLLMUL = 18 };
  FLASH_ACR = PREFETCH | (bp_clock_hz - 1) / 24000000;
  RCC_CFGR = PPRE1_2 | ADCPRE_6 | PLL_FROM_HSE |
             (bp_clock_hz / bp_crystal_hz - 2) << PLLMUL;
}

static inline void start_ports(void) {
  enum {
    AFIO_AND_PORTS_A_TO_C = 0x1D,
    SWD_WITHOUT_JTAG = 2 << 24,
    DBG_SLEEP = 1
  };
  enable_clock(&RCC_APB2ENR, AFIO_AND_PORTS_A_TO_C);
  // This frees PA15, PB3 and PB4.
  AFIO_MAPR = SWD_WITHOUT_JTAG;
  // Or an ST-Link could not reach a sleeping chip to flash it again.
  DBGMCU_CR = DBG_SLEEP;
}

// The bit of CR2 that calibrates the converter.
enum { ADC_CAL = 4, USART_FUNCTION = 0 };

// APB2's own divisor serves the converter.
static inline void set_adc_clock(void) {}

static inline void set_pin_mode(bp_pin pin, uint8_t mode) {
  enum { FLOATING = 4, PULLED = 8, OUTPUT_2_MHZ = 2 };
  set_field(&GPIO_CR(pin), pin % 8, 4,
            mode == HAL_OUTPUT  ? OUTPUT_2_MHZ
            : mode == HAL_INPUT ? FLOATING
                                : PULLED);
  // The output bit chooses which way an input is pulled.
  if (mode >= HAL_INPUT_PULLUP)
    hal_pin_write(pin, mode == HAL_INPUT_PULLUP);
}

// Of an output.
static inline void sharpen_edges(bp_pin pin) {
  enum { OUTPUT_10_MHZ = 1 };
  set_field(&GPIO_CR(pin), pin % 8, 4, OUTPUT_10_MHZ);
}

// Each pin has one device by default, so no function has to be chosen.
static inline void give_pin_to_device(bp_pin pin, uint8_t function) {
  enum { DEVICE_10_MHZ = 9 };
  (void)function;
  set_field(&GPIO_CR(pin), pin % 8, 4, DEVICE_10_MHZ);
}

// The UART reads a plain input.
static inline void connect_receiver(bp_pin pin, uint8_t function) {
  (void)pin;
  (void)function;
}

// The converter does too.
static inline uint32_t begin_analog(bp_pin pin) { return pin; }

static inline void end_analog(bp_pin pin, uint32_t before) {
  (void)pin;
  (void)before;
}

#endif
