// What the serial ports share with their two kinds of driver.

#ifndef BIPLANC_RUNTIME_CORE_UART_H
#define BIPLANC_RUNTIME_CORE_UART_H

#include "capacities.h"
#include "core/core.h"
#include "devices.h"

#if defined __linux__
// All that came while a busy computer held the program up arrives at once.
typedef uint16_t port_count;
enum { PORT_RING_SIZE = 32768 };
#elif defined __AVR_ATtiny85__
typedef uint8_t port_count;
enum { PORT_RING_SIZE = 64 };
#else
typedef uint8_t port_count;
enum { PORT_RING_SIZE = 128 };
#endif

enum { BITS_OF_FRAME = 10 };

typedef enum __attribute__((packed)) { CLOSED, IN_SOFTWARE, ON_UART } port_kind;

typedef struct {
  port_kind kind;
  // Its number among those of its kind.
  uint8_t unit;
  bp_pin rx, tx;
  port_count put_count, taken_count;
  uint8_t ring[PORT_RING_SIZE];
} port;

// During a deep sleep, what arrives is dropped.
extern bool ports_are_suspended;

static inline bool port_is_empty(const port *own) {
  return own->put_count == own->taken_count;
}

// A byte that finds no room is dropped.
__attribute__((always_inline)) static inline void port_receive(port *own,
                                                               uint8_t byte) {
  if ((port_count)(own->put_count - own->taken_count) < PORT_RING_SIZE)
    own->ring[own->put_count++ % PORT_RING_SIZE] = byte;
}

// Makes the pins plain ones, at the level of an idle line.
void port_rest_pins(const port *own);

bool hardware_port_suits(uint8_t unit, uint32_t baud);

// Handlers are held back during these. `open` tells whether it could, and
// `collect` moves what has arrived to the ring.
bool software_port_open(port *served, uint8_t line, uint32_t baud);
void software_port_close(const port *served);
void software_port_collect(const port *served);
void software_port_drop_frame(const port *served);
bool hardware_port_open(port *own, uint8_t unit, uint32_t baud);
void hardware_port_close(const port *own);

// And not during these, which wait. `idle` lasts a frame.
void software_port_idle(const port *served);
void software_port_put(const port *served, uint8_t byte);
void hardware_port_idle(uint32_t baud);
void hardware_port_put(const port *own, uint8_t byte);
void hardware_port_drain(const port *own);

#endif
