// Runs a twin on a micro:bit, with a polled console.

#include "cortex-m.h"

#define UART(offset) REGISTER(0x40002000 + (offset))

enum {
  STARTRX = 0x000,
  STARTTX = 0x008,
  RXDRDY = 0x108,
  TXDRDY = 0x11C,
  INTENSET = 0x304,
  ENABLE = 0x500,
  PSELTXD = 0x50C,
  PSELRXD = 0x514,
  RXD = 0x518,
  TXD = 0x51C,
  BAUDRATE = 0x524,
};
enum { TX_PIN = 24, RX_PIN = 25, BAUD_115200 = 0x01D7E000, ENABLED = 4 };
enum { INTEN_RXDRDY = 1 << 2, UART_IRQ_BIT = 1 << 2 };

uint8_t console_read(void) {
  while (!UART(RXDRDY))
    sleep_until_interrupt();
  UART(RXDRDY) = 0;
  NVIC_CLEAR_PENDING = UART_IRQ_BIT;
  return UART(RXD);
}

void console_write(uint8_t byte) {
  UART(TXD) = byte;
  while (!UART(TXDRDY))
    ;
  UART(TXDRDY) = 0;
}

static void start_console(void) {
  UART(PSELTXD) = TX_PIN;
  UART(PSELRXD) = RX_PIN;
  UART(BAUDRATE) = BAUD_115200;
  UART(ENABLE) = ENABLED;
  UART(INTENSET) = INTEN_RXDRDY;
  NVIC_SET_ENABLE = UART_IRQ_BIT;
  UART(STARTTX) = 1;
  UART(STARTRX) = 1;
}
