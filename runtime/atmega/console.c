// The console, on USART 0. Its frame is 8N1 from reset.

#include "atmega/usart.h"
#include "firmware/ring.h"
#include "firmware/uarts.h"

static uint8_t directions(void) {
  return (bp_uses_output ? _BV(TXEN0) : 0) | (bp_uses_input ? _BV(RXEN0) : 0);
}

// With no room for it, a byte waits in the UART until the program makes some.
HANDLER(USART_RX_vect_num) {
  if (uart_is_used(0))
    bp_uart_collect(0);
  else if (ring_is_full())
    UCSR0B = directions();
  else
    ring_put(UDR0);
}

void console_listen(void) {
  HAL_KEEP_HANDLER(USART_RX_vect_num);
  UCSR0B = directions() | _BV(RXCIE0);
}

static void set_divisor(uint32_t divisor) {
  // At 57600 baud an Arduino's USB chip runs 2% fast, as single speed does.
  bool suits_usb_chip =
      bp_clock_hz == 16000000 && divisor == divisor_for(57600);
  bool double_speed = divisor <= MAX_DIVISOR && !suits_usb_chip;
  UCSR0A = double_speed ? _BV(U2X0) : 0;
  UBRR0 = (double_speed ? divisor : divisor / 2) - 1;
}

void console_start(void) {
  if (!directions()) {
    // Pins 0 and 1 are the UART's for as long as it is on.
    if (bp_uart_is_left_on)
      UCSR0B = 0;
    return;
  }
  set_divisor(divisor_for(bp_console_baud));
  if (bp_uses_input)
    console_listen();
  else
    UCSR0B = directions();
}

void begin_fault_report(void) {
  __asm__ volatile(MARK_FAULT "cli" ::: "memory");
  if (!directions())
    set_divisor(divisor_for(bp_console_baud));
  if (!bp_uses_output)
    UCSR0B = _BV(TXEN0);
}

__attribute__((noinline)) void hal_console_write(uint8_t byte) {
  while (bit_is_clear(UCSR0A, UDRE0))
    clock_keep_up();
  uint8_t before = begin_console_byte();
  while (bp_handlers_print && bit_is_clear(UCSR0A, UDRE0))
    ;
  UDR0 = byte;
  end_console_byte(before);
}

// Waits as long as the last byte can take. The UART can tell when it has left,
// but only if every write clears a flag, with interrupts held back.
void console_drain(void) {
  // Ten bits of 8 cycles, in turns of 3.
  enum { TURNS_AT_DOUBLE_SPEED = 27 };
  loop_until_bit_is_set(UCSR0A, UDRE0);
  uint8_t turns = TURNS_AT_DOUBLE_SPEED;
  if (bit_is_clear(UCSR0A, U2X0))
    turns *= 2;
  uint16_t rounds = UBRR0;
  __asm__ volatile("1: mov r0, %1\n"
                   "2: dec r0\n brne 2b\n"
                   "sbiw %0, 1\n brsh 1b"
                   : "+w"(rounds)
                   : "r"(turns)
                   : "r0");
}

// Inlined so that a constant rate needs no division on the chip.
INLINED int8_t hal_serial_open(const char *name, uint32_t baud) {
  (void)name;
  if (!can_make(baud))
    return -1;
  console_drain();
  set_divisor(divisor_for(baud));
  return 1;
}
