// The USARTs, for `uart open`. Their frame is 8N1 from reset.

#include "firmware/uarts.h"
#include "atmega/usart.h"

typedef volatile struct {
  uint8_t status, control, frame, reserved, divisor_low, divisor_high, data;
} usart;

static INLINED usart *usart_of(uint8_t unit) {
#ifdef UDR3
  if (unit == 3)
    return (usart *)&UCSR3A;
  return (usart *)(&UCSR0A + (uint8_t)(unit * (&UCSR1A - &UCSR0A)));
#else
  (void)unit;
  return (usart *)&UCSR0A;
#endif
}

// That of unit 0 is in console.c.
HANDLER(USART_RX_vect_num);
#ifdef UDR3
HANDLER(USART1_RX_vect_num) { bp_uart_collect(1); }
HANDLER(USART2_RX_vect_num) { bp_uart_collect(2); }
HANDLER(USART3_RX_vect_num) { bp_uart_collect(3); }
#endif

#define KEEP_IF_USED(unit, slot)                                               \
  if (bp_uart_receivers >> (unit) & 1)                                         \
  HAL_KEEP_HANDLER(slot)

INLINED bool uart_can_make(uint8_t unit, uint32_t baud) {
  (void)unit;
  return can_make(baud);
}

void uart_start(uint8_t unit, bp_pin rx, bp_pin tx, uint32_t baud) {
  if (uart_is_used(0))
    __asm__ volatile(MARK_LEND "nop" ::);
  KEEP_IF_USED(0, USART_RX_vect_num);
#ifdef UDR3
  KEEP_IF_USED(1, USART1_RX_vect_num);
  KEEP_IF_USED(2, USART2_RX_vect_num);
  KEEP_IF_USED(3, USART3_RX_vect_num);
#endif
  usart *own = usart_of(unit);
  uint16_t divisor = divisor_for(baud);
  // Single speed takes more samples of each bit.
  bool double_speed = divisor <= MAX_DIVISOR && divisor % 2;
  divisor = (double_speed ? divisor : divisor / 2) - 1;
  own->status = double_speed ? _BV(U2X0) : 0;
  own->divisor_high = divisor >> 8;
  own->divisor_low = divisor;
  own->control = (rx != BP_NO_PIN ? _BV(RXEN0) | _BV(RXCIE0) : 0) |
                 (tx != BP_NO_PIN ? _BV(TXEN0) : 0);
}

void uart_stop(uint8_t unit) { usart_of(unit)->control = 0; }

INLINED int16_t uart_take(uint8_t unit) {
  usart *own = usart_of(unit);
  for (uint8_t status; (status = own->status) & _BV(RXC0);) {
    uint8_t byte = own->data;
    if (!(status & _BV(FE0)))
      return byte;
  }
  return -1;
}

bool uart_offer(uint8_t unit, uint8_t byte) {
  usart *own = usart_of(unit);
  uint8_t status = own->status;
  if (!(status & _BV(UDRE0)))
    return false;
  own->data = byte;
  // Only now, since the byte before may have ended in between.
  own->status = (status & _BV(U2X0)) | _BV(TXC0);
  return true;
}

bool uart_is_sending(uint8_t unit) {
  return !(usart_of(unit)->status & _BV(TXC0));
}
