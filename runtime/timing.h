// What the devices that time a pin's edges in software need of a chip.

#ifndef BIPLANC_RUNTIME_TIMING_H
#define BIPLANC_RUNTIME_TIMING_H

#include "capacities.h"
#include "devices.h"
#include "hal.h"

// The limits that a program sees, on a board and on the host.
enum { LONGEST_ENDING_US = 3000 };
#define LONGEST_PERIOD_US UINT32_C(1000000000)
#define LONGEST_TIMEOUT_US UINT32_C(100000000)

// A pin that has been looked up once, and takes few cycles from then on.
#ifdef __AVR__
typedef struct {
  volatile uint8_t *input;
  uint8_t mask;
} quick_pin;
#else
typedef bp_pin quick_pin;
#endif
quick_pin quick_pin_of(bp_pin pin);
bool quick_read(quick_pin pin);
void quick_write(quick_pin pin, bool high);

// The finest clock that the chip has. Its time wraps, and handlers are held
// back while that is asked for.
uint16_t fine_ticks_per_ms(void);
uint32_t fine_time(void);

// Drives the lowest `count` of `bits` in turn, each for `ticks` of that clock.
void send_levels(quick_pin pin, uint16_t bits, uint8_t count, uint32_t ticks);

// Multiplies by a constant that has 16 bits after its point.
__attribute__((always_inline)) static inline uint32_t scale(uint32_t number,
                                                            uint32_t factor) {
  uint32_t fraction = factor & UINT16_MAX;
  return number * (factor >> 16) + (number >> 16) * fraction +
         ((number & UINT16_MAX) * fraction >> 16);
}

static inline uint32_t at_most(bp_uint number, uint32_t limit) {
  return number < limit ? number : limit;
}

#endif
