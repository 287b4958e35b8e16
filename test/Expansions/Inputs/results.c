// Runs each case of operations.py on each input, and prints a sum for each.

#include "cases.h"
#include <avr/pgmspace.h>

void put(int32_t byte);

uint64_t a, b, result, escape;

static void (*const cases[])(void) PROGMEM = {CASES};
static const uint64_t inputs[][2] = {INPUTS};

void run_cases(void) {
  for (unsigned i = 0; i < sizeof cases / sizeof *cases; ++i) {
    uint32_t sum = 0;
    for (unsigned n = 0; n < sizeof inputs / sizeof *inputs; ++n) {
      a = inputs[n][0];
      b = inputs[n][1];
      ((void (*)(void))pgm_read_word(&cases[i]))();
      sum = sum * 33 + (uint32_t)result + 3 * (uint32_t)(result >> 32);
    }
    for (uint8_t shift = 0; shift < 32; shift += 8)
      put(sum >> shift & 255);
  }
}
