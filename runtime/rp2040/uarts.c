// The two UARTs, for the console and for `uart open`.

#include "firmware/uarts.h"
#include "rp2040/rp2040.h"

// That of unit 0 is in console.c.
HANDLER(UART0_SLOT);
HANDLER(UART1_SLOT) { bp_uart_collect(1); }

// A bit lasts 16 cycles times this, which has six bits after the point.
static INLINED uint32_t divisor_for(uint32_t baud) {
  return (8 * bp_clock_hz / baud + 1) / 2;
}

// These two are inlined so that a constant rate needs no division on the chip.
INLINED bool uart_can_make(uint8_t unit, uint32_t baud) {
  (void)unit;
  uint32_t divisor = baud ? divisor_for(baud) : 0;
  return divisor >= 64 && divisor / 64 < UINT16_MAX;
}

INLINED void uart_set_rate(uint8_t unit, uint32_t baud) {
  uint32_t divisor = divisor_for(baud);
  UART_CR(unit) = 0;
  UART_IBRD(unit) = divisor / 64;
  UART_FBRD(unit) = divisor % 64;
  // Only this write makes the divisor take effect.
  UART_LCR_H(unit) = UART_8_BITS | UART_FEN;
}

void uart_start(uint8_t unit, bp_pin rx, bp_pin tx, uint32_t baud) {
  if (uart_is_used(0))
    __asm__ volatile(MARK_LEND "nop" ::);
  if (bp_uart_receivers & 1)
    HAL_KEEP_HANDLER(UART0_SLOT);
  if (bp_uart_receivers & 2)
    HAL_KEEP_HANDLER(UART1_SLOT);
  reset_devices(RESET_UART0 << unit);
  uart_set_rate(unit, baud);
  // Until it has its pin the receiver reads low, which looks like a byte.
  if (rx != BP_NO_PIN) {
    GPIO_CTRL(rx) = FUNCTION_UART;
    UART_IMSC(unit) = UART_RXIM | UART_RTIM;
    nvic(NVIC_ENABLE, UART0_SLOT + unit);
  }
  UART_CR(unit) = UART_EN | UART_TXE | (rx != BP_NO_PIN ? UART_RXE : 0);
  if (tx != BP_NO_PIN)
    GPIO_CTRL(tx) = FUNCTION_UART;
}

void uart_stop(uint8_t unit) {
  nvic(NVIC_DISABLE, UART0_SLOT + unit);
  SET_BITS(RESETS_RESET) = RESET_UART0 << unit;
}

INLINED int16_t uart_take(uint8_t unit) {
  while (!(UART_FR(unit) & UART_RXFE)) {
    uint32_t received = UART_DR(unit);
    if (!(received & (UART_DR_FE | UART_DR_BE)))
      return (uint8_t)received;
  }
  return -1;
}

bool uart_offer(uint8_t unit, uint8_t byte) {
  if (UART_FR(unit) & UART_TXFF)
    return false;
  UART_DR(unit) = byte;
  return true;
}

bool uart_is_sending(uint8_t unit) { return UART_FR(unit) & UART_BUSY; }
