// Text and numbers on the console.

#include "core/core.h"

void bp_print_text(const char *text, bool in_flash) {
  for (uint8_t byte; (byte = bp_text_byte(text, in_flash)); ++text)
    hal_console_write(byte);
}

// AVR has its own, in assembly.
#ifndef __AVR__
void bp_print_unsigned(bp_uint number) {
  char digits[BP_MAX_DIGITS];
  uint8_t count = bp_split_digits(number, digits);
  do
    hal_console_write(digits[--count]);
  while (count);
}
#endif

void bp_print_number(bp_int number) {
  if (number < 0)
    hal_console_write('-');
  bp_print_unsigned(bp_magnitude(number));
}

static void print_line_number(uint32_t line) {
  if (line == (bp_uint)line) {
    bp_print_unsigned(line);
    return;
  }
  // Only 16-bit numbers can be too narrow for a line.
  bp_print_unsigned(line / 10000);
  for (uint16_t place = 1000; place; place /= 10)
    bp_print_unsigned(line / place % 10);
}

void bp_print_fault(uint8_t kind, uint8_t file, uint32_t line) {
  hal_console_write('\a');
  hal_console_write('E');
  if (kind < 10)
    hal_console_write('0' + kind);
  else
    bp_print_unsigned(kind);
  hal_console_write(':');
  print_line_number(line);
  if (file) {
    hal_console_write(':');
    bp_print_unsigned(file);
  }
  hal_console_write('\n');
}
