// Interrupts from pins. A line is its pin's number. A register has four bits
// for each of eight pins.

#include "rp2040/rp2040.h"

enum { WORDS = 4, BOTH_EDGES = GPIO_EDGE_LOW | GPIO_EDGE_HIGH };

HANDLER(IO_BANK0_SLOT) {
  for (int word = 0; word < WORDS; ++word) {
    uint32_t due = GPIO_PROC0_INTS(word);
    GPIO_INTR(word) = due;
    for (uint8_t line = 8 * word; due; ++line, due >>= 4)
      if (due & BOTH_EDGES)
        bp_run_line(line);
  }
}

void lines_start(void) {
  if (bp_listened_lines)
    ENABLE_HANDLER(IO_BANK0_SLOT);
}

void hal_pin_listen(bp_pin pin, uint8_t line, uint8_t edge) {
  restore_input(pin);
  static const uint8_t events[] = {[HAL_CHANGE] = BOTH_EDGES,
                                   [HAL_FALLING] = GPIO_EDGE_LOW,
                                   [HAL_RISING] = GPIO_EDGE_HIGH};
  uint8_t word = line / 8, shift = line % 8 * 4;
  GPIO_INTR(word) = (uint32_t)BOTH_EDGES << shift;
  GPIO_PROC0_INTE(word) =
      (GPIO_PROC0_INTE(word) & ~((uint32_t)BOTH_EDGES << shift)) |
      (uint32_t)events[edge] << shift;
}

void hal_stop_listening(void) {
  for (int word = 0; word < WORDS; ++word)
    GPIO_PROC0_INTE(word) = 0;
}
