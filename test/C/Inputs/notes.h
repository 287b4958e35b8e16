// The C side of notes.biplan.

#include <stdint.h>

#define OPAQUE __attribute__((noinline))

void note(int32_t n);

// No optimiser knows its value.
static volatile uint8_t one = 1;
