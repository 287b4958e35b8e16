// The USARTs, for `uart open`. Their frame is 8N1 from reset.

#include "firmware/uarts.h"
#include "stm32/stm32.h"

// Each unit but the console's, with its slot and its pins' function on an F405.
#ifdef BP_STM32F103
#define FOR_EACH_UNIT(DO) DO(1, 54, 0) DO(2, 55, 0)
#else
#define FOR_EACH_UNIT(DO)                                                      \
  DO(1, 54, 7) DO(2, 55, 7) DO(3, 68, 8) DO(4, 69, 8) DO(5, 53, 7)
#endif

HANDLER(USART_SLOT);
#define DEFINE(unit, slot, function)                                           \
  HANDLER(slot) { bp_uart_collect(unit); }
FOR_EACH_UNIT(DEFINE)

static INLINED bool is_on_apb1(uint8_t unit) {
  return unit && unit != UNIT_OF_USART1;
}

// These two are inlined so that a constant rate needs no division on the chip.
INLINED uint32_t usart_divisor(uint8_t unit, uint32_t baud) {
  return (2 * (is_on_apb1(unit) ? apb1_hz() : apb2_hz()) / baud + 1) / 2;
}

INLINED bool uart_can_make(uint8_t unit, uint32_t baud) {
  enum { FEWEST_CYCLES = 16 };
  uint32_t divisor = baud ? usart_divisor(unit, baud) : 0;
  return divisor >= FEWEST_CYCLES && divisor <= UINT16_MAX;
}

static void start_clock(uint8_t unit) {
  enum { APB1_USART2 = 1 << 17, APB2_USART1 = 1 << 4 };
  volatile uint32_t *bus = is_on_apb1(unit) ? &RCC_APB1ENR : &RCC_APB2ENR;
  uint32_t device = is_on_apb1(unit) ? APB1_USART2 << (unit - 1)
                    : unit           ? APB2_USART1
                                     : APB2_USART;
  enable_clock(bus, device);
}

void uart_start(uint8_t unit, bp_pin rx, bp_pin tx, uint32_t baud) {
  uint8_t function = 0;
#define PREPARE(its_unit, slot, its_function)                                  \
  if (uart_is_used(its_unit) && unit == (its_unit)) {                          \
    function = (its_function);                                                 \
    if (bp_uart_receivers >> (its_unit) & 1)                                   \
      ENABLE_HANDLER(slot);                                                    \
  }
  PREPARE(0, USART_SLOT, USART_FUNCTION)
  FOR_EACH_UNIT(PREPARE)
  start_clock(unit);
  USART_BRR(unit) = usart_divisor(unit, baud);
  if (rx != BP_NO_PIN)
    connect_receiver(rx, function);
  USART_CR1(unit) =
      USART_UE | USART_TE | (rx != BP_NO_PIN ? USART_RE | USART_RXNEIE : 0);
  if (tx != BP_NO_PIN)
    give_pin_to_device(tx, function);
}

// A byte that is left would be the next port's first.
void uart_stop(uint8_t unit) {
  USART_CR1(unit) = 0;
  (void)uart_take(unit);
}

// Reading the status and then the byte clears an overrun too.
INLINED int16_t uart_take(uint8_t unit) {
  for (uint32_t status; (status = USART_SR(unit)) & (USART_RXNE | USART_ORE);) {
    uint8_t byte = USART_DR(unit);
    if ((status & (USART_RXNE | USART_FE)) == USART_RXNE)
      return byte;
  }
  return -1;
}

bool uart_offer(uint8_t unit, uint8_t byte) {
  if (!(USART_SR(unit) & USART_TXE))
    return false;
  USART_DR(unit) = byte;
  return true;
}

bool uart_is_sending(uint8_t unit) { return !(USART_SR(unit) & USART_TC); }
