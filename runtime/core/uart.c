// The ports of `uart open`: their handles, and which driver serves each.

#include "core/uart.h"

port bp_uart_ports[MOST_PORTS];
bool ports_are_suspended;

// A program with one kind of port has no code for the other.
#define IS_ON_UART(own) (bp_uart_units && (own)->kind == ON_UART)
#define IS_IN_SOFTWARE(own) (bp_software_count && (own)->kind == IN_SOFTWARE)

static port *port_of(bp_uint handle) {
  bp_uint index = handle - 1;
  return index < bp_uart_count && bp_uart_ports[index].kind != CLOSED
             ? &bp_uart_ports[index]
             : NULL;
}

static void collect(const port *own) {
  if (IS_ON_UART(own))
    bp_uart_collect(own->unit);
  else if (IS_IN_SOFTWARE(own))
    software_port_collect(own);
}

void bp_uart_suspend(bool suspends) {
  for (uint8_t index = 0; index < bp_uart_count; ++index) {
    const port *own = &bp_uart_ports[index];
    collect(own);
    if (IS_IN_SOFTWARE(own))
      software_port_drop_frame(own);
  }
  if (bp_uart_count)
    ports_are_suspended = suspends;
}

int16_t bp_uart_poll(bp_uint handle) {
  port *own = port_of(handle);
  if (!own)
    return -1;
  hal_expect_handlers();
  uint8_t before = hal_hold();
  if (port_is_empty(own))
    collect(own);
  int16_t byte = -1;
  if (!port_is_empty(own))
    byte = own->ring[own->taken_count++ % PORT_RING_SIZE];
  hal_release(before);
  return byte;
}

void port_rest_pins(const port *own) {
  if (own->tx != BP_NO_PIN) {
    hal_pin_write(own->tx, true);
    hal_pin_open(own->tx, HAL_OUTPUT);
  }
  if (own->rx != BP_NO_PIN) {
    hal_pin_open(own->rx, HAL_INPUT_PULLUP);
    hal_await_pull_up();
  }
}

void bp_uart_close(bp_uint handle) {
  port *own = port_of(handle);
  if (!own)
    return;
  uint8_t before = hal_hold();
  if (IS_ON_UART(own))
    hardware_port_close(own);
  else if (IS_IN_SOFTWARE(own))
    software_port_close(own);
  own->kind = CLOSED;
  hal_release(before);
}

static bool uses_pin(const port *own, bp_pin pin) {
  return pin != BP_NO_PIN && (own->rx == pin || own->tx == pin);
}

// A port that has either pin is closed, so that opening it again sets its rate.
static int8_t find_room(bp_pin rx, bp_pin tx) {
  int8_t found = -1;
  for (int8_t handle = (int8_t)bp_uart_count; handle; --handle) {
    port *own = &bp_uart_ports[handle - 1];
    if (uses_pin(own, rx) || uses_pin(own, tx))
      bp_uart_close(handle);
    if (own->kind == CLOSED)
      found = handle;
  }
  return found;
}

int8_t bp_uart_open(bp_pin rx, uint8_t line, bp_pin tx, uint8_t unit,
                    uint32_t baud) {
  bool suits_uart = bp_uart_units && hardware_port_suits(unit, baud);
  if (rx == tx || (!suits_uart && baud > bp_software_baud))
    return -1;
  uint8_t before = hal_hold();
  int8_t handle = find_room(rx, tx);
  if (handle < 0) {
    hal_release(before);
    return -1;
  }
  port *own = &bp_uart_ports[handle - 1];
  own->rx = rx;
  own->tx = tx;
  own->put_count = own->taken_count = 0;
  if (bp_uart_units && suits_uart && hardware_port_open(own, unit, baud))
    own->kind = ON_UART;
  else if (bp_software_count && software_port_open(own, line, baud))
    own->kind = IN_SOFTWARE;
  else
    handle = -1;
  hal_release(before);
  // The far end may have taken the floating pin for the start of a frame.
  if (tx != BP_NO_PIN && IS_ON_UART(own))
    hardware_port_idle(baud);
  else if (tx != BP_NO_PIN && IS_IN_SOFTWARE(own))
    software_port_idle(own);
  return handle;
}

static void put(bp_uint handle, uint8_t byte) {
  const port *own = port_of(handle);
  if (!own || own->tx == BP_NO_PIN)
    return;
  if (IS_ON_UART(own))
    hardware_port_put(own, byte);
  else if (IS_IN_SOFTWARE(own))
    software_port_put(own, byte);
}

static void drain(bp_uint handle) {
  const port *own = port_of(handle);
  if (own && IS_ON_UART(own))
    hardware_port_drain(own);
}

void bp_uart_put(bp_uint handle, uint8_t byte) {
  put(handle, byte);
  drain(handle);
}

void bp_uart_write_text(bp_uint handle, const char *text, bool in_flash) {
  for (uint8_t byte; (byte = bp_text_byte(text, in_flash)); ++text)
    put(handle, byte);
  drain(handle);
}

void bp_uart_write_number(bp_uint handle, bp_int number) {
  char digits[BP_MAX_DIGITS];
  if (number < 0)
    put(handle, '-');
  for (uint8_t count = bp_split_digits(bp_magnitude(number), digits); count;)
    put(handle, digits[--count]);
  drain(handle);
}
