// The console, on UART0. Its frame is 8N1 from reset.

#include "firmware/ring.h"
#include "nrf51/nrf51.h"

enum { MIN_BAUD = 1200, MAX_BAUD = 1000000 };

// With no room for it, a byte waits in the UART until the program makes some.
HANDLER(UART_SLOT) {
  while (UART_EVENTS_RXDRDY) {
    if (ring_is_full()) {
      UART_INTENCLR = UART_INTEN_RXDRDY;
      return;
    }
    // Reading RXD raises the event again if the UART holds another byte.
    UART_EVENTS_RXDRDY = 0;
    ring_put(UART_RXD);
  }
}

// The register holds the rate as a fraction of 16 MHz, in its top 20 bits.
static INLINED void set_baud(uint32_t baud) {
  UART_BAUDRATE = (baud * 1024 + 15625 / 2) / 15625 << 12;
}

// Pins can be chosen only while the UART is off.
static void enable_uart(bool sends) {
  if (sends) {
    hal_pin_write(bp_console_tx_pin, true);
    hal_pin_open(bp_console_tx_pin, HAL_OUTPUT);
    UART_PSELTXD = bp_console_tx_pin;
  }
  UART_ENABLE = UART_ENABLED;
  if (sends)
    UART_TASKS_STARTTX = 1;
}

void console_start(void) {
  if (!bp_uses_output && !bp_uses_input)
    return;
  if (bp_uses_input) {
    hal_pin_open(bp_console_rx_pin, HAL_INPUT_PULLUP);
    UART_PSELRXD = bp_console_rx_pin;
  }
  set_baud(bp_console_baud);
  enable_uart(bp_uses_output);
  if (bp_uses_input) {
    UART_INTENSET = UART_INTEN_RXDRDY;
    ENABLE_HANDLER(UART_SLOT);
    UART_TASKS_STARTRX = 1;
  }
}

void console_power_down(void) {
  if (!bp_uses_output && !bp_uses_input)
    return;
  UART_TASKS_STOPRX = 1;
  UART_TASKS_STOPTX = 1;
  UART_ENABLE = 0;
}

void console_power_up(void) {
  if (bp_uses_output || bp_uses_input)
    enable_uart(bp_uses_output);
  if (bp_uses_input)
    UART_TASKS_STARTRX = 1;
}

void begin_fault_report(void) {
  interrupts_off();
  PASS_MARK(MARK_FAULT);
  if (bp_uses_output) {
    // A handler may have cut short the main program's wait for its byte.
    enum { A_SLOWEST_BYTE = 40000 };
    if (bp_uses_handlers) {
      await_bits(&UART_EVENTS_TXDRDY, 1, 1, A_SLOWEST_BYTE);
      UART_EVENTS_TXDRDY = 0;
    }
    return;
  }
  if (bp_uses_input) {
    UART_ENABLE = 0;
  } else {
    crystal_start();
    set_baud(bp_console_baud);
  }
  enable_uart(true);
}

void hal_console_write(uint8_t byte) {
  uint8_t before = begin_console_byte();
  UART_TXD = byte;
  while (!UART_EVENTS_TXDRDY)
    ;
  UART_EVENTS_TXDRDY = 0;
  end_console_byte(before);
}

// Each write has waited for its own byte.
void console_drain(void) {}

void console_listen(void) { UART_INTENSET = UART_INTEN_RXDRDY; }

// Inlined so that a constant rate needs no division on the chip.
INLINED int8_t hal_serial_open(const char *name, uint32_t baud) {
  (void)name;
  if (baud < MIN_BAUD || baud > MAX_BAUD)
    return -1;
  set_baud(baud);
  return 1;
}
