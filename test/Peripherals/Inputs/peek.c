#include <stdint.h>

int32_t peek(int32_t address) { return *(const volatile int32_t *)address; }
