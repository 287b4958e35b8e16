// Finds the line of the program that called the library, by climbing the stack.
// lib/Transforms/Callers writes the table.

#include "config.h"
#include "site.h"

#if defined(__AVR__) && !defined(__AVR_3_BYTE_PC__)
typedef uint16_t code_address;
#else
typedef uint32_t code_address;
#endif

typedef struct {
  // The end of a call, or of a function. A 0 ends the table.
  union {
    code_address after;
    uint32_t as_written;
  };
  uint32_t value;
} marked_call;

#ifdef __AVR__
#define IN_FLASH __flash
#ifdef __AVR_3_BYTE_PC__
enum { PUSHED_BY_CALL = 3 };
#else
enum { PUSHED_BY_CALL = 2 };
#endif

// It counts words, and its low byte is pushed first.
static code_address return_address_below(const uint8_t *stack) {
  code_address words = (code_address)stack[-1] << 8 | stack[0];
  if (PUSHED_BY_CALL == 3)
    words |= (code_address)((uint32_t)stack[-2] << 16);
  return words * 2;
}
#define OWN_RETURN_ADDRESS(stack) return_address_below(stack)

#else
#define IN_FLASH
enum { PUSHED_BY_CALL = 0 };

// A function that calls saves lr at the top of its frame. Bit 0 is for Thumb.
static code_address return_address_below(const uint8_t *stack) {
  return ((const uint32_t *)stack)[-1] - 1;
}
#define OWN_RETURN_ADDRESS(stack)                                              \
  ((code_address)__builtin_return_address(0) - 1)
#endif

extern const IN_FLASH marked_call bp_calls[];

static uint32_t value_of_call(code_address returns_to) {
  const IN_FLASH marked_call *nearest = bp_calls;
  for (const IN_FLASH marked_call *call = bp_calls; call->after; ++call)
    if ((code_address)(call->after - returns_to) <
        (code_address)(nearest->after - returns_to))
      nearest = call;
  return nearest->value;
}

// `stack` is the stack pointer of the function that asks.
__attribute__((cold, noinline)) uint32_t bp_find_caller(const uint8_t *stack) {
  code_address returns_to = OWN_RETURN_ADDRESS(stack);
  for (;;) {
    uint32_t value = value_of_call(returns_to);
    if (!(value & BP_IS_FRAME_SIZE))
      return value;
    stack += (size_t)(value - BP_IS_FRAME_SIZE) + PUSHED_BY_CALL;
    returns_to = return_address_below(stack);
  }
}
