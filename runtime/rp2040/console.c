// The console, on UART0 and on USB.

#include "firmware/ring.h"
#include "firmware/uarts.h"
#include "rp2040/rp2040.h"
#include "rp2040/usb-console.h"

// With no room for it, a byte waits in the UART until the program makes some.
HANDLER(UART0_SLOT) {
  if (uart_is_used(0)) {
    bp_uart_collect(0);
    return;
  }
  while (!(UART_FR(0) & UART_RXFE)) {
    if (ring_is_full()) {
      nvic(NVIC_DISABLE, UART0_SLOT);
      return;
    }
    ring_put(UART_DR(0));
  }
}

void console_listen(void) { ENABLE_HANDLER(UART0_SLOT); }

static INLINED void set_rate(uint32_t baud) {
  uart_set_rate(0, baud);
  UART_CR(0) = UART_EN | UART_TXE | UART_RXE;
}

static void start_uart(void) {
  reset_devices(RESET_UART0);
  set_rate(bp_console_baud);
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
    UART_IMSC(0) = UART_RXIM | UART_RTIM;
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
  while (UART_FR(0) & UART_TXFF)
    ;
  UART_DR(0) = byte;
  usb_write(byte);
  end_console_byte(before);
}

void console_drain(void) {
  // A UART that was never started is still in reset.
  while (!(RESETS_RESET & RESET_UART0) && (UART_FR(0) & UART_BUSY))
    ;
}

// Inlined so that a constant rate needs no division on the chip.
INLINED int8_t hal_serial_open(const char *name, uint32_t baud) {
  (void)name;
  if (!uart_can_make(0, baud))
    return -1;
  if (bp_uses_output || bp_uses_input) {
    console_drain();
    set_rate(baud);
  }
  return 1;
}
