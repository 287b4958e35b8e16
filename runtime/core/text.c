// Reading text, and writing it into the buffers of strings.

#include "core/core.h"

#ifdef __AVR__
#include <avr/pgmspace.h>
#else
#define strlen_P __builtin_strlen
#define memcpy_P __builtin_memcpy
#endif

size_t bp_text_length(const char *text, bool in_flash) {
  return in_flash ? strlen_P(text) : __builtin_strlen(text);
}

void bp_text_copy(char *to, const char *from, bool in_flash, size_t count) {
  if (in_flash)
    memcpy_P(to, from, count);
  else
    __builtin_memcpy(to, from, count);
}

bool bp_text_equal(const char *left, bool left_in_flash, const char *right,
                   bool right_in_flash) {
  for (;;) {
    uint8_t byte = bp_text_byte(left++, left_in_flash);
    if (byte != bp_text_byte(right++, right_in_flash))
      return false;
    if (!byte)
      return true;
  }
}

bp_int bp_text_to_number(const char *text, bool in_flash) {
  uint8_t byte;
  do
    byte = bp_text_byte(text++, in_flash);
  while (byte == ' ');

  bool negative = byte == '-';
  if (negative || byte == '+')
    byte = bp_text_byte(text++, in_flash);

  bp_uint number = 0;
  for (; byte >= '0' && byte <= '9'; byte = bp_text_byte(text++, in_flash))
    number = number * 10 + (uint8_t)(byte - '0');
  return (bp_int)(negative ? -number : number);
}

size_t bp_string_append(char *buffer, size_t length, const char *text,
                        bool in_flash) {
  size_t count = bp_text_length(text, in_flash);
  if (count > bp_string_size - length)
    return bp_string_size + 1;
  bp_text_copy(buffer + length, text, in_flash, count);
  return length + count;
}

size_t bp_string_append_unless_full(char *buffer, size_t length,
                                    const char *text, bool in_flash) {
  if (length > bp_string_size)
    return length;
  return bp_string_append(buffer, length, text, in_flash);
}

#ifdef __arm__
// picolibc's memset goes a byte at a time, and most of a buffer is its tail.
__attribute__((no_builtin)) static void clear(char *at, size_t count) {
  typedef uint32_t __attribute__((may_alias)) word;
  char *end = at + count;
  while (at != end && (uintptr_t)end % sizeof(word))
    *--end = 0;
  while (at != end && (uintptr_t)at % sizeof(word))
    *at++ = 0;
  for (; at != end; at += sizeof(word))
    *(word *)at = 0;
}
#else
static void clear(char *at, size_t count) { __builtin_memset(at, 0, count); }
#endif

void bp_string_clear_from(char *buffer, size_t length) {
  clear(buffer + length, bp_string_size + 1 - length);
}

bool bp_string_append_byte(char *buffer, uint8_t byte, bool clears_rest) {
  size_t length = __builtin_strlen(buffer);
  if (byte) {
    if (length == bp_string_size)
      return false;
    buffer[length++] = (char)byte;
  }
  if (clears_rest)
    bp_string_clear_from(buffer, length);
  else
    buffer[length] = 0;
  return true;
}

bool bp_string_put_number(char *buffer, size_t position, bp_int number) {
  char reversed[BP_MAX_DIGITS + 1];
  uint8_t count = bp_split_digits(bp_magnitude(number), reversed);
  if (number < 0)
    reversed[count++] = '-';
  if (count > bp_string_size - position)
    return false;

  char *at = buffer + position;
  do
    *at++ = reversed[--count];
  while (count);
  *at = 0;
  return true;
}
