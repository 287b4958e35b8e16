// Serial ports in software, with frames of 8N1.
//
// The receiver notes the time of each edge, and works out from that which bits
// have passed. So nothing waits in a handler, and both directions run at once.

#include "core/uart.h"
#include "timing.h"

enum { BITS_AFTER_START = BITS_OF_FRAME - 1 };

typedef struct {
  // Null while it is free.
  port *owner;
  uint8_t line;
  quick_pin in, out;
  uint32_t bit_ticks;

  // The frame that is arriving, unless no bits are left.
  uint32_t start, next_sample;
  uint8_t bits_left, byte;
  bool level;
} driver;

// The host has no UARTs, and stands in for any board's by these.
driver bp_software_ports[MOST_PORTS];

static driver *driver_of(const port *served) {
  return &bp_software_ports[bp_software_count > 1 ? served->unit : 0];
}

// A frame with no stop bit is dropped.
static void sample_up_to(driver *own, uint32_t time) {
  uint32_t passed = time - own->start;
  for (; own->bits_left && passed >= own->next_sample;
       own->next_sample += own->bit_ticks) {
    if (--own->bits_left)
      own->byte = own->byte >> 1 | (own->level ? 0x80 : 0);
    else if (own->level)
      port_receive(own->owner, own->byte);
  }
}

static void take_edge(driver *own) {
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
  for (uint8_t index = 0; index < bp_software_count; ++index) {
    driver *own = &bp_software_ports[index];
    if (own->owner && own->line == line) {
      if (!bp_sleeps_deep || !ports_are_suspended)
        take_edge(own);
      return true;
    }
  }
  return false;
}

// A frame that ends in ones has no edge to finish it.
void software_port_collect(const port *served) {
  if (driver_of(served)->bits_left)
    sample_up_to(driver_of(served), fine_time());
}

void software_port_drop_frame(const port *served) {
  driver_of(served)->bits_left = 0;
}

bool software_port_open(port *served, uint8_t line, uint32_t baud) {
  uint8_t index = 0;
  while (index < bp_software_count && bp_software_ports[index].owner)
    ++index;
  if (index == bp_software_count || baud > bp_software_baud ||
      (served->rx != BP_NO_PIN && line == BP_NO_PIN))
    return false;
  served->unit = index;
  driver *own = driver_of(served);
  own->owner = served;
  own->line = line;
  own->bit_ticks = (fine_ticks_per_ms() * 1000UL + baud / 2) / baud;
  own->bits_left = 0;
  port_rest_pins(served);
  if (served->tx != BP_NO_PIN)
    own->out = quick_pin_of(served->tx);
  if (served->rx != BP_NO_PIN) {
    own->in = quick_pin_of(served->rx);
    hal_pin_listen(served->rx, line, HAL_CHANGE);
  }
  return true;
}

void software_port_close(const port *served) {
  driver *own = driver_of(served);
  if (bp_listened_lines && served->rx != BP_NO_PIN)
    hal_pin_listen(served->rx, own->line, HAL_NO_EDGE);
  own->owner = NULL;
}

static void send_frame(const driver *own, uint16_t levels) {
  send_levels(own->out, levels, BITS_OF_FRAME, own->bit_ticks);
}

void software_port_idle(const port *served) {
  send_frame(driver_of(served), UINT16_MAX);
}

void software_port_put(const port *served, uint8_t byte) {
  send_frame(driver_of(served), byte << 1 | 1 << BITS_AFTER_START);
}
