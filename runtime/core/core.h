// The portable part of the runtime: what programs call besides the HAL.

#ifndef BIPLANC_RUNTIME_CORE_CORE_H
#define BIPLANC_RUNTIME_CORE_CORE_H

#include "hal.h"

// AVR reads flash with instructions of its own, so a pointer to text travels
// with a flag that says where it points. Elsewhere the flag is ignored.
static inline uint8_t bp_text_byte(const char *at, bool in_flash) {
#ifdef __AVR__
  if (in_flash)
    return *(const __flash char *)at;
#endif
  (void)in_flash;
  return *at;
}

#define BP_MAX_DIGITS (BP_INT_BITS / 16 * 5)

// Stores the digits of `number`, the last one first, and counts them.
static inline uint8_t bp_split_digits(bp_uint number, char *digits) {
  uint8_t count = 0;
  do {
    digits[count++] = (char)('0' + number % 10);
    number /= 10;
  } while (number);
  return count;
}

static inline bp_uint bp_magnitude(bp_int number) {
  return number < 0 ? -(bp_uint)number : (bp_uint)number;
}

void bp_print_text(const char *text, bool in_flash);
void bp_print_number(bp_int number);
void bp_print_unsigned(bp_uint number);
// Prints `least` digits or more, up to BP_MAX_DIGITS, and a point before the
// last `places` of them unless that is 0.
void bp_print_digits(bp_uint number, uint8_t least, uint8_t places);

// These print what the functions of text.biplan would give.
void bp_print_binary(bp_int number, bp_int digits);
void bp_print_character(bp_int code);
void bp_print_decimal(bp_int number, bp_int places);
void bp_print_hex(bp_int number, bp_int digits);

// Writes a board's short form of a run-time error to the console: a bell, then
// "E<kind>:<line>", then ":<file>" unless that is 0, then a line feed.
void bp_print_fault(uint8_t kind, uint8_t file, uint32_t line);

size_t bp_text_length(const char *text, bool in_flash);
// The two may be the same, but may not otherwise overlap.
void bp_text_copy(char *to, const char *from, bool in_flash, size_t count);
bool bp_text_equal(const char *left, bool left_in_flash, const char *right,
                   bool right_in_flash);
bp_int bp_text_to_number(const char *text, bool in_flash);

// Copies `text` into a string's buffer from `length` on, without ending it.
// Gives the new length, which is over bp_string_size if the text does not fit.
size_t bp_string_append(char *buffer, size_t length, const char *text,
                        bool in_flash);
// The same, but `length` may be over bp_string_size already, and then stays so.
size_t bp_string_append_unless_full(char *buffer, size_t length,
                                    const char *text, bool in_flash);
// Appends `byte` and ends the text, if that fits. A 0 always does.
bool bp_string_append_byte(char *buffer, uint8_t byte, bool clears_rest);
void bp_string_clear_from(char *buffer, size_t length);
// Writes `number` at `position` and ends the text, if that fits.
bool bp_string_put_number(char *buffer, size_t position, bp_int number);

// A further serial port, on the UART `unit` if that is free, and otherwise in
// software with `line`. Each of the four may be BP_NO_PIN. Gives a handle from
// 1, or -1. One that is not open reads nothing and writes nothing.
int8_t bp_uart_open(bp_pin rx, uint8_t line, bp_pin tx, uint8_t unit,
                    uint32_t baud);
void bp_uart_close(bp_uint handle);
// The next byte, or -1 if none is waiting.
int16_t bp_uart_poll(bp_uint handle);
void bp_uart_put(bp_uint handle, uint8_t byte);
void bp_uart_write_text(bp_uint handle, const char *text, bool in_flash);
void bp_uart_write_number(bp_uint handle, bp_int number);
// With handlers held back, has the ports ignore their pins, or no longer.
void bp_uart_suspend(bool suspends);
// Gives an edge to the port that listens to the line, if there is one.
bool bp_uart_takes_edge(uint8_t line);
// With handlers held back, gives what a UART has received to its port.
void bp_uart_collect(uint8_t unit);

void bp_end_deep_sleep(void);

bp_int bp_sqrt(bp_int number);

void bp_random_seed(bp_int seed);
// From `low` to `high` - 1, or `low` if there is no such number.
bp_int bp_random(bp_int low, bp_int high);

#endif
