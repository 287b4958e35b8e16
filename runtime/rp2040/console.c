// The console, on UART0 and on USB.

#include "firmware/ring.h"
#include "rp2040/rp2040.h"
#include "rp2040/usb-console.h"

// With no room for it, a byte waits in the UART until the program makes some.
HANDLER(UART_SLOT) {
  while (!(UART_FR & UART_RXFE)) {
    if (ring_is_full()) {
      nvic(NVIC_DISABLE, UART_SLOT);
      return;
    }
    ring_put(UART_DR);
  }
}

void console_listen(void) { ENABLE_HANDLER(UART_SLOT); }

// A bit lasts 16 cycles times this, which has six bits after the point.
static uint32_t divisor_for(uint32_t baud) {
  return (8 * bp_clock_hz / baud + 1) / 2;
}

static void set_divisor(uint32_t divisor) {
  UART_CR = 0;
  UART_IBRD = divisor / 64;
  UART_FBRD = divisor % 64;
  // Only this write makes the divisor take effect.
  UART_LCR_H = UART_8_BITS | UART_FEN;
  UART_CR = UART_EN | UART_TXE | UART_RXE;
}

static void start_uart(void) {
  reset_devices(RESET_UART0);
  set_divisor(divisor_for(bp_console_baud));
}

void console_start(void) {
  // Even a program that never prints can then be flashed over.
  usb_start();
  // Until it has its pin the receiver reads low, which looks like a byte.
  if (bp_uses_input) {
    PAD(bp_console_rx_pin) = PAD_DIGITAL | PAD_PULL_UP;
    GPIO_CTRL(bp_console_rx_pin) = FUNCTION_UART;
    hal_await_pull_up();
  }
  if (bp_uses_output || bp_uses_input)
    start_uart();
  if (bp_uses_output)
    GPIO_CTRL(bp_console_tx_pin) = FUNCTION_UART;
  if (bp_uses_input) {
    // The second tells of bytes that are too few to raise the first.
    UART_IMSC = UART_RXIM | UART_RTIM;
    console_listen();
  }
}

void begin_fault_report(void) {
  interrupts_off();
  PASS_MARK(MARK_FAULT);
  if (!bp_uses_output && !bp_uses_input)
    start_uart();
  GPIO_CTRL(bp_console_tx_pin) = FUNCTION_UART;
}

void hal_console_write(uint8_t byte) {
  uint8_t before = begin_console_byte();
  while (UART_FR & UART_TXFF)
    ;
  UART_DR = byte;
  usb_write(byte);
  end_console_byte(before);
}

void console_drain(void) {
  // A UART that was never started is still in reset.
  while (!(RESETS_RESET & RESET_UART0) && (UART_FR & UART_BUSY))
    ;
}

// Inlined so that a constant rate needs no division on the chip.
INLINED int8_t hal_serial_open(const char *name, uint32_t baud) {
  (void)name;
  uint32_t divisor = baud ? divisor_for(baud) : 0;
  if (divisor < 64 || divisor / 64 >= UINT16_MAX)
    return -1;
  if (bp_uses_output || bp_uses_input) {
    console_drain();
    set_divisor(divisor);
  }
  return 1;
}
