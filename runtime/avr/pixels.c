// `pixels write`: the WS2812's bits, counted in cycles.
//
// A bit rises, falls early if it is 0, and falls late. All else is done in the
// gaps before and after that last fall, which at 8 MHz have two cycles and one.

#include "avr/avr.h"
#include "timing.h"
#ifdef TIFR1
#define TIFR TIFR1
#endif

#define PAD(cycles)                                                            \
  ".fill (" cycles ") >> 1, 2, 0xC000\n .fill (" cycles ") & 1, 2, 0\n"
#define RISE(bit)                                                              \
  "st X, %[high]\n" PAD("%[early]") "sbrs %[byte], " #bit "\n st X, %[low]\n"
#define FALL(spent) PAD("%[late] - " #spent) "st X, %[low]\n"
#define REST(spent) PAD("%[rest] - " #spent)

// The clock's flag is added up, since its handler cannot run.
// clang-format off
#define SEND(load, load_cycles)                                                \
  __asm__ volatile(                                                            \
      load "rjmp 2f\n"                                                         \
      "1: st X, %[low]\n"                                                      \
      "2: mov %[byte], %[next]\n" REST(1)                                      \
      RISE(7) "add r30, %[stride]\n adc r31, r1\n" FALL(2) REST(0)             \
      RISE(6) load PAD("%[after_load]") "st X, %[low]\n" REST(0)               \
      RISE(5) "in %[flag], %[flags]\n andi %[flag], %[tick]\n" FALL(2)         \
      "out %[flags], %[flag]\n" REST(1)                                        \
      RISE(4) "add %A[sum], %[flag]\n adc %B[sum], r1\n" FALL(2) REST(0)       \
      RISE(3) FALL(0) REST(0)                                                  \
      RISE(2) "subi %A[count], 1\n sbci %B[count], 0\n" FALL(2) REST(0)        \
      RISE(1) "breq 3f\n" FALL(1) REST(0)                                      \
      RISE(0) PAD("%[late] - 2") "rjmp 1b\n"                                   \
      "3: " FALL(2) REST(0) RISE(0) FALL(0)                                    \
      : [count] "+d"(count), "+z"(bytes), [sum] "+r"(flag_sum),                \
        [byte] "=&r"(byte), [next] "=&r"(next), [flag] "=&d"(flag)             \
      : "x"(port), [high] "r"(high), [low] "r"(low), [stride] "r"(stride),     \
        [flags] "I"(_SFR_IO_ADDR(TIFR)), [tick] "n"(clock_tick_mask()),        \
        [early] "n"(early), [late] "n"(late), [rest] "n"(rest),                \
        [after_load] "n"(late > (load_cycles) ? late - (load_cycles) : 0)      \
      : "memory")
// clang-format on

static INLINED int cycles_in(uint16_t ns) {
  return (int)((bp_clock_hz / 1000 * ns + 500000) / 1000000);
}

__attribute__((noinline)) static void send(quick_pin pin, const char *bytes,
                                           bool in_flash, uint8_t stride,
                                           size_t count) {
  enum { ZERO_HIGH_NS = 375, ONE_HIGH_NS = 750, ONE_LOW_NS = 420 };
  // Less the cycles of the stores and the skip.
  int early = cycles_in(ZERO_HIGH_NS) - 3;
  int late = cycles_in(ONE_HIGH_NS) - early - 4;
  int rest = cycles_in(ONE_LOW_NS) - 2;
  volatile uint8_t *port = pin.input + 2;
  uint16_t flag_sum = 0;
  uint8_t byte, next, flag;

  bool can_wait = !handlers_are_held();
  uint8_t status = interrupts_off();
  hal_pulse_finish();
  uint8_t high = *port | pin.mask, low = high & ~pin.mask;
  if (in_flash)
    SEND("lpm %[next], Z\n", 3);
  else
    SEND("ld %[next], Z\n", 2);
  if (clock_counts_milliseconds())
    clock_add(flag_sum / clock_tick_mask());
  if (can_wait && flag_sum)
    clock_await_timers();
  interrupts_restore(status);
}

INLINED void hal_pixels_write(bp_pin pin, const char *bytes, bool in_flash,
                              uint8_t stride, size_t count) {
  begin_pixels(pin);
  send(quick_pin_of(pin), bytes, in_flash, stride, count);
}
