// The console. Its frame is 8N1 from reset.

#include "firmware/ring.h"
#include "firmware/uarts.h"
#include "stm32/stm32.h"

// With no room for it, a byte waits in the UART until the program makes some.
HANDLER(USART_SLOT) {
  if (uart_is_used(0)) {
    bp_uart_collect(0);
    return;
  }
  // An overrun raises the interrupt too, and the same two reads clear it.
  if (ring_is_full())
    nvic(NVIC_DISABLE, USART_SLOT);
  else if (USART_SR(0) & (USART_RXNE | USART_ORE))
    ring_put(USART_DR(0));
}

void console_listen(void) { ENABLE_HANDLER(USART_SLOT); }

static void start_uart(void) {
  enable_clock(&RCC_APB2ENR, APB2_USART);
  USART_BRR(0) = usart_divisor(0, bp_console_baud);
  USART_CR1(0) =
      USART_UE | USART_TE | (bp_uses_input ? USART_RE | USART_RXNEIE : 0);
}

void console_start(void) {
  if (bp_uses_input) {
    hal_pin_open(bp_console_rx_pin, HAL_INPUT_PULLUP);
    connect_receiver(bp_console_rx_pin, USART_FUNCTION);
  }
  if (bp_uses_output || bp_uses_input)
    start_uart();
  if (bp_uses_output)
    give_pin_to_device(bp_console_tx_pin, USART_FUNCTION);
  if (bp_uses_input)
    console_listen();
}

void begin_fault_report(void) {
  interrupts_off();
  PASS_MARK(MARK_FAULT);
  if (!bp_uses_output && !bp_uses_input)
    start_uart();
  if (!bp_uses_output)
    give_pin_to_device(bp_console_tx_pin, USART_FUNCTION);
}

void hal_console_write(uint8_t byte) {
  while (!(USART_SR(0) & USART_TXE))
    clock_keep_up();
  uint8_t before = begin_console_byte();
  while (bp_handlers_print && !(USART_SR(0) & USART_TXE))
    ;
  USART_DR(0) = byte;
  end_console_byte(before);
}

void console_drain(void) {
  while ((USART_CR1(0) & USART_UE) && !(USART_SR(0) & USART_TC))
    ;
}

// Inlined so that a constant rate needs no division on the chip.
INLINED int8_t hal_serial_open(const char *name, uint32_t baud) {
  (void)name;
  if (!uart_can_make(0, baud))
    return -1;
  console_drain();
  USART_BRR(0) = usart_divisor(0, baud);
  return 1;
}
