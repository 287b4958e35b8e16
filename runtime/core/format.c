// The results of text.biplan's functions, straight to the console.

#include "core/core.h"

// AVR has its own, in assembly.
#ifndef __AVR__
void bp_print_digits(bp_uint number, uint8_t least, uint8_t places) {
  char digits[BP_MAX_DIGITS];
  uint8_t count = bp_split_digits(number, digits);
  for (uint8_t left = count > least ? count : least; left; --left) {
    if (left == places)
      hal_console_write('.');
    hal_console_write(left > count ? '0' : digits[left - 1]);
  }
}
#endif

// Prints the zeros by which `digits` exceeds `most`, and gives what is left.
__attribute__((always_inline)) static inline uint8_t
print_surplus_zeros(bp_int digits, uint8_t most) {
  if (digits <= most)
    return digits < 0 ? 0 : (uint8_t)digits;
  for (; digits != most; --digits)
    hal_console_write('0');
  return most;
}

void bp_print_decimal(bp_int number, bp_int places) {
  if (number < 0)
    hal_console_write('-');
  bool is_all_fraction = places >= BP_MAX_DIGITS;
  if (is_all_fraction) {
    hal_console_write('0');
    hal_console_write('.');
  }
  uint8_t left = print_surplus_zeros(places, BP_MAX_DIGITS);
  bp_print_digits(bp_magnitude(number), left + !is_all_fraction,
                  is_all_fraction ? 0 : left);
}

__attribute__((always_inline)) static inline void
print_bits(bp_uint number, bp_int digits, uint8_t bits_a_digit) {
  uint8_t left = BP_INT_BITS / bits_a_digit;
  uint8_t least = print_surplus_zeros(digits < 1 ? 1 : digits, left);
  do {
    uint8_t digit =
        (uint8_t)(number >> (BP_INT_BITS - 8)) >> (8 - bits_a_digit);
    number <<= bits_a_digit;
    if (digit)
      least = left;
    if (left <= least)
      hal_console_write(digit < 10 ? '0' + digit : 'A' - 10 + digit);
  } while (--left);
}

void bp_print_binary(bp_int number, bp_int digits) {
  print_bits((bp_uint)number, digits, 1);
}

void bp_print_hex(bp_int number, bp_int digits) {
  print_bits((bp_uint)number, digits, 4);
}

void bp_print_character(bp_int code) {
  if ((uint8_t)code)
    hal_console_write((uint8_t)code);
}
