// The RP2040's registers, by their names in its data sheet.

#ifndef BIPLANC_RUNTIME_RP2040_RP2040_H
#define BIPLANC_RUNTIME_RP2040_RP2040_H

#include "cortex-m/cortex-m.h"

// A write to one of these aliases changes only the bits that it has set.
#define SET_BITS(name) (&(name))[0x2000 / 4]
#define CLEAR_BITS(name) (&(name))[0x3000 / 4]

#define CLK_REF_CTRL REGISTER(0x40008030)
#define CLK_REF_SELECTED REGISTER(0x40008038)
#define CLK_SYS_CTRL REGISTER(0x4000803C)
#define CLK_SYS_SELECTED REGISTER(0x40008044)
#define CLK_PERI_CTRL REGISTER(0x40008048)
#define CLK_ADC_CTRL REGISTER(0x40008060)
#define CLOCKS_SLEEP_EN0 REGISTER(0x400080A8)
#define CLOCKS_SLEEP_EN1 REGISTER(0x400080AC)
enum { SLEEP_EN0_IO = 1 << 8, SLEEP_EN0_PADS = 1 << 11 };
enum { SLEEP_EN1_TIMER = 1 << 5, SLEEP_EN1_WATCHDOG = 1 << 12 };
enum { SLEEP_EN1_USB = 3 << 10 };
enum { CLK_REF_FROM_XOSC = 2, CLK_SYS_FROM_REF = 0, CLK_SYS_FROM_AUX = 1 };
enum { CLK_ADC_FROM_XOSC = 3 << 5, CLK_ENABLE = 1 << 11 };

#define RESETS_RESET REGISTER(0x4000C000)
#define RESETS_DONE REGISTER(0x4000C008)
enum {
  RESET_ADC = 1 << 0,
  RESET_IO_BANK0 = 1 << 5,
  RESET_PADS_BANK0 = 1 << 8,
  RESET_PLL_SYS = 1 << 12,
  RESET_PWM = 1 << 14,
  RESET_TIMER = 1 << 21,
  RESET_UART0 = 1 << 22,
};

#define IO_BANK0_SLOT 29
#define GPIO_CTRL(pin) REGISTER(0x40014004 + 8 * (pin))
#define GPIO_INTR(word) REGISTER(0x400140F0 + 4 * (word))
#define GPIO_PROC0_INTE(word) REGISTER(0x40014100 + 4 * (word))
#define GPIO_PROC0_INTS(word) REGISTER(0x40014120 + 4 * (word))
enum { FUNCTION_UART = 2, FUNCTION_PWM = 4, FUNCTION_SIO = 5 };
enum { GPIO_EDGE_LOW = 4, GPIO_EDGE_HIGH = 8 };

#define PAD(pin) REGISTER(0x4001C004 + 4 * (pin))
// Its input on, with a Schmitt trigger, and a drive of 4 mA.
enum { PAD_DIGITAL = 0x52, PAD_PULL_DOWN = 4, PAD_PULL_UP = 8 };
enum { PAD_INPUT_ENABLE = 0x40 };
enum { FIRST_ANALOG_PIN = 26, ANALOG_PINS = 4 };

#define XOSC_CTRL REGISTER(0x40024000)
#define XOSC_STATUS REGISTER(0x40024004)
#define XOSC_STARTUP REGISTER(0x4002400C)
enum { XOSC_1_TO_15_MHZ = 0xAA0, XOSC_ENABLE = 0xFAB << 12 };
#define XOSC_STABLE 0x80000000UL

#define PLL_SYS_CS REGISTER(0x40028000)
#define PLL_SYS_PWR REGISTER(0x40028004)
#define PLL_SYS_FBDIV REGISTER(0x40028008)
#define PLL_SYS_PRIM REGISTER(0x4002800C)
enum { PLL_PD = 1, PLL_POSTDIVPD = 8, PLL_VCOPD = 32 };
#define PLL_LOCK 0x80000000UL

#define UART0_SLOT 36
#define UART1_SLOT 37
#define UART_DR(unit) REGISTER(0x40034000 + 0x4000 * (unit))
#define UART_FR(unit) REGISTER(0x40034018 + 0x4000 * (unit))
#define UART_IBRD(unit) REGISTER(0x40034024 + 0x4000 * (unit))
#define UART_FBRD(unit) REGISTER(0x40034028 + 0x4000 * (unit))
#define UART_LCR_H(unit) REGISTER(0x4003402C + 0x4000 * (unit))
#define UART_CR(unit) REGISTER(0x40034030 + 0x4000 * (unit))
#define UART_IMSC(unit) REGISTER(0x40034038 + 0x4000 * (unit))
enum { UART_DR_FE = 1 << 8, UART_DR_BE = 1 << 10 };
enum { UART_BUSY = 1 << 3, UART_RXFE = 1 << 4, UART_TXFF = 1 << 5 };
enum { UART_FEN = 1 << 4, UART_8_BITS = 3 << 5 };
enum { UART_EN = 1, UART_TXE = 1 << 8, UART_RXE = 1 << 9 };
enum { UART_RXIM = 1 << 4, UART_RTIM = 1 << 6 };

#define ADC_CS REGISTER(0x4004C000)
#define ADC_RESULT REGISTER(0x4004C004)
enum { ADC_EN = 1, ADC_START_ONCE = 4, ADC_READY = 1 << 8, ADC_AINSEL = 12 };

#define PWM_CSR(slice) REGISTER(0x40050000 + 20 * (slice))
#define PWM_DIV(slice) REGISTER(0x40050004 + 20 * (slice))
#define PWM_CC(slice) REGISTER(0x4005000C + 20 * (slice))
#define PWM_TOP(slice) REGISTER(0x40050010 + 20 * (slice))

#define TIMER_ALARM(n) REGISTER(0x40054010 + 4 * (n))
#define TIMER_TIMERAWL REGISTER(0x40054028)
#define TIMER_INTR REGISTER(0x40054034)
#define TIMER_INTE REGISTER(0x40054038)

#define WATCHDOG_CTRL REGISTER(0x40058000)
#define WATCHDOG_LOAD REGISTER(0x40058004)
#define WATCHDOG_REASON REGISTER(0x40058008)
#define WATCHDOG_SCRATCH4 REGISTER(0x4005801C)
#define WATCHDOG_TICK REGISTER(0x4005802C)
enum { WATCHDOG_TICK_ENABLE = 1 << 9, WATCHDOG_REASON_TIMER = 1 };
enum { WATCHDOG_PAUSE_FOR_DEBUGGER = 7 << 24, WATCHDOG_ENABLE = 1 << 30 };

#define PSM_WDSEL REGISTER(0x40010008)
enum { PSM_ALL_BUT_OSCILLATORS = 0x1FFFC };

#define SIO_GPIO_IN REGISTER(0xD0000004)
#define SIO_GPIO_OUT_SET REGISTER(0xD0000014)
#define SIO_GPIO_OUT_CLR REGISTER(0xD0000018)
#define SIO_GPIO_OE_SET REGISTER(0xD0000024)
#define SIO_GPIO_OE_CLR REGISTER(0xD0000028)

// Turns on the digital input that the ADC may have turned off.
static inline void restore_input(bp_pin pin) {
  if (bp_uses_adc && pin >= FIRST_ANALOG_PIN &&
      !(PAD(pin) & PAD_INPUT_ENABLE)) {
    SET_BITS(PAD(pin)) = PAD_INPUT_ENABLE;
    // The level needs a moment to reach the registers.
    (void)PAD(pin);
  }
}

// Puts devices into their state at reset, and lets them run.
void reset_devices(uint32_t devices);
// Leaves the UART disabled.
void uart_set_rate(uint8_t unit, uint32_t baud);
// The system's clock is the crystal's between these two.
void stop_pll(void);
void start_pll(void);
// With interrupts off, runs handlers until then, or until `is_over` is set.
void wait_for_ms(bp_uint ms, void (*sleep)(void), const volatile bool *is_over);
void watchdog_start(void);
void watchdog_pause(void);
// Feeds it too, unless it has been turned off meanwhile.
void watchdog_resume(void);

#endif
