// The WS2812's bits, counted in cycles.
//
// A bit rises, falls early if it is 0, and falls late. The gaps are filled with
// short instructions and not with loops, since flash that has wait states still
// keeps up with those, while the time of a branch is not known to a cycle.

#include "pixels/pixels.h"

// Unlike `nop`, `mov r8, r8` is sure to take its cycle.
#define PAD(cycles)                                                            \
  ".if (" cycles ") > 0\n .fill " cycles ", 2, 0x46C0\n.endif\n"
#define FALL(value) "str %[" value "], [%[port], %[offset]]\n"

#if __ARM_ARCH >= 7
enum { STORE_CYCLES = 1, TICK_CYCLES = 3 };
// The two halves of counting a pending SysTick, and clearing it.
#define SEE_TICK "ldr %[spare], [%[icsr]]\n and %[spare], %[spare], #1 << 26\n"
#define TAKE_TICK                                                              \
  "add %[ticks], %[ticks], %[spare], lsr #26\n"                                \
  "lsrs %[spare], #1\n str %[spare], [%[icsr]]\n"
#define TICK_OUTPUT , [ticks] "+&r"(ticks)
#define TICK_INPUT , [icsr] "r"(&SCB_ICSR)
#else
enum { STORE_CYCLES = 2, TICK_CYCLES = 0 };
#define SEE_TICK
#define TAKE_TICK
#define TICK_OUTPUT
#define TICK_INPUT
#endif

// Less that of the store with which it begins.
static INLINED int cycles_in(uint32_t ns) {
  return (int)((bp_clock_hz / 1000 * ns + 500000) / 1000000) - STORE_CYCLES;
}

__attribute__((noinline)) uint32_t send_pixels(pixel_pin pin, const char *bytes,
                                               uint8_t stride, size_t count) {
  enum { EARLY_NS = 375, LATE_NS = 400, REST_NS = 440 };
  // It follows a byte's bits, and is alone once they have been shifted out.
  enum { END_BIT = 1 << 23 };
  uint32_t bits, spare, ticks = 0;
  // clang-format off
  __asm__ volatile(
      "b 2f\n"
      // The end of a byte's last bit.
      "1:\n" PAD("%c[late] - 4") FALL("fall")
      "cmp %[bytes], %[end]\n beq 4f\n" PAD("%c[rest] - 7")
      "2: ldrb %[bits], [%[bytes]]\n add %[bytes], %[stride]\n"
      "lsls %[bits], #24\n add %[bits], %[end_bit]\n"
      // A bit.
      "3: str %[rise], [%[port]]\n"
      "lsls %[bits], #1\n sbcs %[spare], %[spare]\n ands %[spare], %[fall]\n"
      PAD("%c[early] - 3") FALL("spare")
      "lsls %[spare], %[bits], #1\n beq 1b\n"
      SEE_TICK PAD("%c[late] - %c[tick] - 2") FALL("fall")
      TAKE_TICK PAD("%c[rest] - %c[tick] - 3") "b 3b\n"
      "4:"
      : [bytes] "+&l"(bytes), [bits] "=&l"(bits), [spare] "=&l"(spare) TICK_OUTPUT
      : [port] "l"(pin.port), [rise] "l"(pin.rise), [fall] "l"(pin.fall),
        [end] "h"(bytes + count * stride), [stride] "h"((uint32_t)stride),
        [end_bit] "h"(END_BIT), [offset] "n"(FALL_OFFSET),
        [early] "n"(cycles_in(EARLY_NS)), [late] "n"(cycles_in(LATE_NS)),
        [rest] "n"(cycles_in(REST_NS)), [tick] "n"(TICK_CYCLES) TICK_INPUT
      : "cc", "memory");
  // clang-format on
  return ticks;
}
