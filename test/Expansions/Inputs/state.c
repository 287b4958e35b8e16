// Runs each case of pseudos.py from each state, and prints what has changed.

#include "cases.h"
#include <avr/pgmspace.h>
#include <string.h>

void put(int32_t byte);

struct state {
  uint8_t registers[32], status, memory[96];
};

struct test {
  void (*code)(void);
  int8_t pointer;
};

static const struct test cases[] PROGMEM = {CASES};
static const struct state states[] PROGMEM = {STATES};
static const uint8_t table[] PROGMEM = {TABLE};

// Its memory is at 0x1800, between the variables and the stack.
#define CHIP ((struct state *)(0x1800 - 33))

// Every register is taken, so the case is entered by returning into it.
__attribute__((naked, noinline)) static void enter(void (*code)(void)) {
  __asm__ volatile(
      ".irp n,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,28,29\n"
      "push r\\n\n .endr\n"
      "in r0, __SREG__\n push r0\n"
      "rcall 1f\n"
      "sts %0, r0\n in r0, __SREG__\n sts %0 + 32, r0\n"
      ".set n, 1\n .rept 31\n sts %0 + n, n\n .set n, n + 1\n .endr\n"
      "clr r1\n pop r0\n out __SREG__, r0\n"
      ".irp n,29,28,17,16,15,14,13,12,11,10,9,8,7,6,5,4,3,2\n"
      "pop r\\n\n .endr\n"
      "ret\n"
      "1: push r24\n push r25\n push r1\n"
      "lds r0, %0 + 32\n out __SREG__, r0\n"
      ".set n, 0\n .rept 32\n lds n, %0 + n\n .set n, n + 1\n .endr\n"
      "ret" ::"n"(CHIP));
}

static void put_hex(uint8_t byte) {
  put("0123456789abcdef"[byte >> 4]);
  put("0123456789abcdef"[byte & 15]);
}

static void run(struct test test, const struct state *state) {
  struct state before;
  memcpy_P(&before, state, sizeof before);
  if (test.pointer > 0)
    *(uint8_t **)&before.registers[test.pointer] = CHIP->memory + 8;
  if (test.pointer < 0)
    *(const uint8_t **)&before.registers[-test.pointer] = table + 4;
  *CHIP = before;
  enter(test.code);
  for (uint8_t i = 0; i < sizeof before; ++i) {
    uint8_t change = ((uint8_t *)&before)[i] ^ ((uint8_t *)CHIP)[i];
    if (change) {
      put_hex(i);
      put_hex(change);
    }
  }
  put('\n');
}

void run_cases(void) {
  for (unsigned i = 0; i < sizeof cases / sizeof *cases; ++i) {
    struct test test;
    memcpy_P(&test, &cases[i], sizeof test);
    for (unsigned n = 0; n < sizeof states / sizeof *states; ++n)
      run(test, &states[n]);
  }
}
