// Serial ports on the chip's own UARTs.

#include "firmware/uarts.h"
#include "core/uart.h"
#include "firmware/firmware.h"

// Null for a unit that is free.
static port *owners[MOST_UARTS];
static bool is_sending[MOST_UARTS];

// A constant in a program that has one unit, and then so are its registers.
static INLINED uint8_t known(uint8_t unit) {
  return bp_uart_units & (bp_uart_units - 1) ? unit
                                             : __builtin_ctz(bp_uart_units);
}

// Inlined, since a call would have the handler save many more registers.
INLINED void bp_uart_collect(uint8_t unit) {
  port *own = owners[known(unit)];
  for (int16_t byte; own && (byte = uart_take(known(unit))) >= 0;)
    if (!bp_sleeps_deep || !ports_are_suspended)
      port_receive(own, byte);
}

bool hardware_port_suits(uint8_t unit, uint32_t baud) {
  return unit != BP_NO_PIN && uart_is_used(known(unit)) &&
         uart_can_make(known(unit), baud);
}

bool hardware_port_open(port *own, uint8_t unit, uint32_t baud) {
  if (owners[known(unit)])
    return false;
  own->unit = unit;
  owners[known(unit)] = own;
  port_rest_pins(own);
  uart_start(known(unit), own->rx, own->tx, baud);
  return true;
}

void hardware_port_idle(uint32_t baud) {
  // So that the turns of 3 cycles fit their 16 bits.
  enum { PARTS_OF_BIT = 4 };
  uint16_t turns = bp_clock_hz / 3 / PARTS_OF_BIT / baud + 1;
  for (uint8_t left = BITS_OF_FRAME * PARTS_OF_BIT; left; --left) {
    spin(turns);
    clock_keep_up();
  }
}

// A handler may write to the port too, or close it.
void hardware_port_put(const port *own, uint8_t byte) {
  for (bool is_done = false; !is_done; clock_keep_up()) {
    uint8_t before = hal_hold();
    uint8_t unit = known(own->unit);
    is_done = own->kind != ON_UART;
    if (!is_done && uart_offer(unit, byte))
      is_done = is_sending[unit] = true;
    hal_release(before);
  }
}

void hardware_port_drain(const port *own) {
  uint8_t unit = known(own->unit);
  for (bool is_done = false; !is_done; clock_keep_up()) {
    uint8_t before = hal_hold();
    is_done = !is_sending[unit] || !uart_is_sending(unit);
    is_sending[unit] = !is_done;
    hal_release(before);
  }
}

void hardware_port_close(const port *own) {
  hardware_port_drain(own);
  port_rest_pins(own);
  uart_stop(known(own->unit));
  owners[known(own->unit)] = NULL;
}

void return_console_uart(void) {
  hal_hold();
  if (owners[0])
    hardware_port_close(owners[0]);
}
