// Between `pixels write` and a chip whose straight code takes a known time.

#ifndef BIPLANC_RUNTIME_PIXELS_PIXELS_H
#define BIPLANC_RUNTIME_PIXELS_PIXELS_H

#include "cortex-m/cortex-m.h"

// A store of `rise` at `port` makes the pin high. One of `fall`, at
// FALL_OFFSET from there, makes it low, and one of 0 does nothing.
typedef struct {
  volatile uint32_t *port;
  uint32_t rise, fall;
} pixel_pin;

#ifdef BP_NRF51822
enum { FALL_OFFSET = 4 };
#else
enum { FALL_OFFSET = 0 };
#endif

// With interrupts off. Gives the number of SysTick's interrupts that it has
// taken away, on a chip that has those.
uint32_t send_pixels(pixel_pin pin, const char *bytes, uint8_t stride,
                     size_t count);

#endif
