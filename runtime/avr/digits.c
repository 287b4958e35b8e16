// Prints a number in a quarter of the room that C would take.
//
// It divides by ten a bit at a time, which is still faster than the console,
// and keeps the digits on the stack above a 0.

#include "avr/avr.h"
#include "core/core.h"

// The number arrives in the registers up to r25, and two bytes may follow it.
#if BP_INT_BITS == 16
#define LOWEST "r24"
#define OTHERS "r25"
#define SECOND_ARGUMENT "r22"
#define THIRD_ARGUMENT "r20"
#elif BP_INT_BITS == 32
#define LOWEST "r22"
#define OTHERS "r23, r24, r25"
#define SECOND_ARGUMENT "r20"
#define THIRD_ARGUMENT "r18"
#else
#define LOWEST "r18"
#define OTHERS "r19, r20, r21, r22, r23, r24, r25"
#define SECOND_ARGUMENT "r16"
#define THIRD_ARGUMENT "r14"
#endif
#define REMAINDER "r26"
#define BITS_LEFT "r27"
#define DIGITS_OWED "r30"
#define PLACES_LEFT "r31"

// clang-format off
#define PUSH_NEXT_DIGIT                                                        \
  "1: clr " REMAINDER "\n"                                                     \
  "   ldi " BITS_LEFT ", %[bits]\n"                                            \
  "2: lsl " LOWEST "\n"                                                        \
  "   .irp byte, " OTHERS ", " REMAINDER "\n"                                  \
  "   rol \\byte\n"                                                            \
  "   .endr\n"                                                                 \
  "   cpi " REMAINDER ", 10\n"                                                 \
  "   brlo 3f\n"                                                               \
  "   subi " REMAINDER ", 10\n"                                                \
  "   inc " LOWEST "\n"                                                        \
  "3: dec " BITS_LEFT "\n"                                                     \
  "   brne 2b\n"                                                               \
  "   ori " REMAINDER ", 48\n"                                                 \
  "   push " REMAINDER "\n"

#define REPEAT_AND_PRINT                                                       \
  "   .irp byte, " LOWEST ", " OTHERS "\n"                                     \
  "   or " BITS_LEFT ", \\byte\n"                                              \
  "   .endr\n"                                                                 \
  "   brne 1b\n"                                                               \
  "4: pop r24\n"                                                               \
  "   cpse r24, r1\n"                                                          \
  "   rjmp 5f\n"                                                               \
  "   ret\n"                                                                   \
  "5: " CALL "%[write]\n"                                                      \
  "   rjmp 4b"

#define OPERANDS                                                               \
  [bits] "n"(BP_INT_BITS), [digits] "n"(BP_MAX_DIGITS),                        \
  [write] "i"(hal_console_write)

__attribute__((naked)) void bp_print_unsigned(bp_uint number) {
  __asm__ volatile("   .set hal_frame.bp_print_unsigned, %[digits] + 1\n"
                   "   push r1\n"
                   PUSH_NEXT_DIGIT
                   REPEAT_AND_PRINT :: OPERANDS);
}

__attribute__((naked)) void bp_print_digits(bp_uint number, uint8_t least,
                                            uint8_t places) {
  __asm__ volatile("   .set hal_frame.bp_print_digits, %[digits] + 2\n"
                   "   mov " DIGITS_OWED ", " SECOND_ARGUMENT "\n"
                   "   mov " PLACES_LEFT ", " THIRD_ARGUMENT "\n"
                   "   push r1\n"
                   PUSH_NEXT_DIGIT
                   "   dec " PLACES_LEFT "\n"
                   "   brne 6f\n"
                   "   ldi " REMAINDER ", 46\n"
                   "   push " REMAINDER "\n"
                   "6: dec " DIGITS_OWED "\n"
                   "   cp r1, " DIGITS_OWED "\n"
                   "   brlt 1b\n"
                   REPEAT_AND_PRINT :: OPERANDS);
}
// clang-format on
