// Runs a twin on the emulated Pico, with a polled console. The clocks are left
// alone, since the meter counts cycles whatever their rate.

#include "cortex-m.h"

#define RESETS_CLEAR REGISTER(0x4000F000)
#define RESETS_DONE REGISTER(0x4000C008)
#define GPIO_CTRL(pin) REGISTER(0x40014004 + 8 * (pin))
#define UART(offset) REGISTER(0x40034000 + (offset))

enum {
  DR = 0x00,
  FR = 0x18,
  IBRD = 0x24,
  FBRD = 0x28,
  LCR_H = 0x2C,
  CR = 0x30,
  IMSC = 0x38,
};
enum { IO_BANK0 = 1 << 5, PADS_BANK0 = 1 << 8, UART0 = 1 << 22 };
enum { TX_PIN = 0, RX_PIN = 1, FUNCTION_UART = 2, UART_IRQ_BIT = 1 << 20 };
enum { FR_RXFE = 1 << 4, FR_TXFF = 1 << 5, IMSC_RX = 1 << 4 };
enum { EIGHT_BITS = 3 << 5, ENABLED_BOTH_WAYS = 1 | 1 << 8 | 1 << 9 };
enum { DIVISOR_FOR_115200_BAUD = 4340 };

uint8_t console_read(void) {
  while (UART(FR) & FR_RXFE)
    sleep_until_interrupt();
  uint8_t byte = UART(DR);
  NVIC_CLEAR_PENDING = UART_IRQ_BIT;
  return byte;
}

void console_write(uint8_t byte) {
  while (UART(FR) & FR_TXFF)
    ;
  UART(DR) = byte;
}

static void start_console(void) {
  const uint32_t devices = IO_BANK0 | PADS_BANK0 | UART0;
  RESETS_CLEAR = devices;
  while ((RESETS_DONE & devices) != devices)
    ;
  UART(IBRD) = DIVISOR_FOR_115200_BAUD / 64;
  UART(FBRD) = DIVISOR_FOR_115200_BAUD % 64;
  UART(LCR_H) = EIGHT_BITS;
  UART(CR) = ENABLED_BOTH_WAYS;
  UART(IMSC) = IMSC_RX;
  GPIO_CTRL(TX_PIN) = FUNCTION_UART;
  GPIO_CTRL(RX_PIN) = FUNCTION_UART;
  NVIC_SET_ENABLE = UART_IRQ_BIT;
}
