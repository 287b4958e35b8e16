// Serial ports in software, with frames of 8N1.
//
// The receiver notes the time of each edge, and works out from that which bits
// have passed. So nothing waits in a handler, and both directions run at once.

#include "core/core.h"
#include "timing.h"

#ifdef __AVR_ATtiny85__
enum { RING_SIZE = 64 };
#else
enum { RING_SIZE = 128 };
#endif

enum { MOST_PORTS = 2, BITS_AFTER_START = 9, BITS_OF_FRAME = 10 };

typedef struct {
  bool is_open;
  bp_pin rx, tx;
  uint8_t line;
  quick_pin in, out;
  uint32_t bit_ticks;

  // The frame that is arriving, unless no bits are left.
  uint32_t start, next_sample;
  uint8_t bits_left, byte;
  bool level;

  uint8_t put_count, taken_count;
  uint8_t ring[RING_SIZE];
} port;

port bp_uart_ports[MOST_PORTS];
static bool is_suspended;

static port *port_of(bp_uint handle) {
  bp_uint index = handle - 1;
  return index < bp_uart_count && bp_uart_ports[index].is_open
             ? &bp_uart_ports[index]
             : NULL;
}

// A frame with no stop bit is dropped, and so is one that finds no room.
static void sample_up_to(port *own, uint32_t time) {
  uint32_t passed = time - own->start;
  for (; own->bits_left && passed >= own->next_sample;
       own->next_sample += own->bit_ticks) {
    if (--own->bits_left)
      own->byte = own->byte >> 1 | (own->level ? 0x80 : 0);
    else if (own->level &&
             (uint8_t)(own->put_count - own->taken_count) < RING_SIZE)
      own->ring[own->put_count++ % RING_SIZE] = own->byte;
  }
}

static void take_edge(port *own) {
  bool level = quick_read(own->in);
  uint32_t time = fine_time();
  sample_up_to(own, time);
  if (!own->bits_left && !level) {
    own->start = time;
    own->next_sample = own->bit_ticks + own->bit_ticks / 2;
    own->bits_left = BITS_AFTER_START;
  }
  own->level = level;
}

bool bp_uart_takes_edge(uint8_t line) {
  for (uint8_t index = 0; index < bp_uart_count; ++index) {
    port *own = &bp_uart_ports[index];
    if (own->is_open && own->line == line) {
      if (!bp_sleeps_deep || !is_suspended)
        take_edge(own);
      return true;
    }
  }
  return false;
}

void bp_uart_suspend(bool suspends) {
  for (uint8_t index = 0; index < bp_uart_count; ++index) {
    is_suspended = suspends;
    sample_up_to(&bp_uart_ports[index], fine_time());
    bp_uart_ports[index].bits_left = 0;
  }
}

int16_t bp_uart_poll(bp_uint handle) {
  port *own = port_of(handle);
  if (!own)
    return -1;
  hal_expect_handlers();
  uint8_t before = hal_hold();
  // A frame that ends in ones has no edge to finish it.
  if (own->bits_left && own->put_count == own->taken_count)
    sample_up_to(own, fine_time());
  int16_t byte = -1;
  if (own->put_count != own->taken_count)
    byte = own->ring[own->taken_count++ % RING_SIZE];
  hal_release(before);
  return byte;
}

void bp_uart_close(bp_uint handle) {
  port *own = port_of(handle);
  if (!own)
    return;
  uint8_t before = hal_hold();
  if (bp_listened_lines && own->rx != BP_NO_PIN)
    hal_pin_listen(own->rx, own->line, HAL_NO_EDGE);
  own->is_open = false;
  hal_release(before);
}

static bool uses_pin(const port *own, bp_pin pin) {
  return own->is_open && pin != BP_NO_PIN && (own->rx == pin || own->tx == pin);
}

// A port that has either pin is closed, so that opening it again sets its rate.
static int8_t find_room(bp_pin rx, bp_pin tx) {
  int8_t found = -1;
  for (int8_t handle = (int8_t)bp_uart_count; handle; --handle) {
    port *own = &bp_uart_ports[handle - 1];
    if (uses_pin(own, rx) || uses_pin(own, tx))
      bp_uart_close(handle);
    if (!own->is_open)
      found = handle;
  }
  return found;
}

int8_t bp_uart_open(bp_pin rx, uint8_t line, bp_pin tx, uint16_t baud) {
  uint32_t bit_ticks = (fine_ticks_per_ms() * 1000UL + baud / 2) / baud;
  uint8_t before = hal_hold();
  int8_t handle = rx == tx ? -1 : find_room(rx, tx);
  if (handle < 0) {
    hal_release(before);
    return -1;
  }
  port *own = &bp_uart_ports[handle - 1];
  own->is_open = true;
  own->rx = rx;
  own->tx = tx;
  own->line = line;
  own->bit_ticks = bit_ticks;
  own->bits_left = own->put_count = own->taken_count = 0;
  if (rx != BP_NO_PIN) {
    own->in = quick_pin_of(rx);
    hal_pin_open(rx, HAL_INPUT_PULLUP);
    hal_await_pull_up();
    hal_pin_listen(rx, line, HAL_CHANGE);
  }
  hal_release(before);
  if (tx != BP_NO_PIN) {
    own->out = quick_pin_of(tx);
    hal_pin_write(tx, true);
    hal_pin_open(tx, HAL_OUTPUT);
    // The far end may have taken the floating pin for the start of a frame.
    send_levels(own->out, UINT16_MAX, BITS_OF_FRAME, bit_ticks);
  }
  return handle;
}

void bp_uart_put(bp_uint handle, uint8_t byte) {
  port *own = port_of(handle);
  if (own && own->tx != BP_NO_PIN)
    send_levels(own->out, byte << 1 | 1 << BITS_AFTER_START, BITS_OF_FRAME,
                own->bit_ticks);
}

void bp_uart_write_text(bp_uint handle, const char *text, bool in_flash) {
  for (uint8_t byte; (byte = bp_text_byte(text, in_flash)); ++text)
    bp_uart_put(handle, byte);
}

void bp_uart_write_number(bp_uint handle, bp_int number) {
  char digits[BP_MAX_DIGITS];
  if (number < 0)
    bp_uart_put(handle, '-');
  for (uint8_t count = bp_split_digits(bp_magnitude(number), digits); count;)
    bp_uart_put(handle, digits[--count]);
}
