// Reset, restart and halt on AVR.
//
// Start-up runs straight through the .init sections, which link.ld lays end to
// end: hal_reset, then libgcc's loops that fill .data and clear .bss, then
// hal_start. Only an object that has such variables brings those loops in.
//
// In an image with no C, lib/Transforms/Shrink/FillVectorTable.cpp moves
// hal_reset, the two loops below and the start of hal_start into the vector
// table.

#include "avr/avr.h"
#include "firmware/pulses.h"

#define EMPTY_THE_STACK                                                        \
  "ldi r24, lo8(bp_stack_top)\n"                                               \
  "out __SP_L__, r24\n"                                                        \
  "ldi r24, hi8(bp_stack_top)\n"                                               \
  "out __SP_H__, r24\n"

// A call through a pointer takes its highest bit from EIND, which a bootloader
// sets to reach its own code.
#ifdef EIND
#define CALL_INTO_LOW_FLASH "out 0x3C, r1\n"
#else
#define CALL_INTO_LOW_FLASH ""
#endif

extern char bp_stack_limit[];

__attribute__((used, section(".init9"))) _Noreturn void hal_start(void) {
  start_devices();
  __asm__ volatile("; hal_has_started");
  run_program();
}

// A bootloader may leave the stack in use and the watchdog running. The
// watchdog stays on while MCUSR says that it fired, and takes its new setting
// only within four cycles of WDCE.
#define RESET(first)                                                           \
  __asm__ volatile("clr r1\n" EMPTY_THE_STACK CALL_INTO_LOW_FLASH first        \
                   "out %0, r1\n"                                              \
                   "ldi r24, %1\n"                                             \
                   "sts %2, r24\n"                                             \
                   "sts %2, r1" ::"I"(_SFR_IO_ADDR(MCUSR)),                    \
                   "M"(_BV(WDCE) | _BV(WDE)), "n"(_SFR_MEM_ADDR(WDTCSR)),      \
                   "I"(_SFR_IO_ADDR(GPIOR1)))

__attribute__((used, naked, section(".init0"))) void hal_reset(void) {
  RESET("");
}

// biplanc puts this in its place if the program has `watchdog fired`.
__attribute__((naked, section(".init0"))) void hal_reset_noting_cause(void) {
  RESET("in r24, %0\n out %3, r24\n");
}

#define FOR_EACH_BYTE_AT_X(section, body)                                      \
  "ldi r26, lo8(__" section "_start)\n"                                        \
  "ldi r27, hi8(__" section "_start)\n"                                        \
  "ldi r24, hi8(__" section "_end)\n"                                          \
  "rjmp 2f\n"                                                                  \
  "1: " body "\n"                                                              \
  "2: cpi r26, lo8(__" section "_end)\n"                                       \
  "cpc r27, r24\n"                                                             \
  "brne 1b"

#ifdef RAMPZ
#define CHOOSE_BANK_OF_DATA "ldi r24, hh8(__data_load_start)\n out 0x3B, r24\n"
#define READ_FLASH "elpm r0, Z+\n"
#else
#define CHOOSE_BANK_OF_DATA ""
#define READ_FLASH "lpm r0, Z+\n"
#endif

__attribute__((used, naked)) void hal_copy_data(void) {
  __asm__ volatile("ldi r30, lo8(__data_load_start)\n"
                   "ldi r31, hi8(__data_load_start)\n" CHOOSE_BANK_OF_DATA
                       FOR_EACH_BYTE_AT_X("data", READ_FLASH "st X+, r0"));
}

__attribute__((used, naked)) void hal_clear_bss(void) {
  __asm__ volatile(FOR_EACH_BYTE_AT_X("bss", "st X+, r1"));
}

// As sold, an ATtiny has a fuse that divides its 8 MHz by eight. The new
// divisor, a power of two, is taken only within four cycles of CLKPCE.
static void set_clock_divisor(void) {
#ifdef __AVR_ATtiny85__
  // The nearest power, since a board file may give a measured clock.
  enum { ROOT_2_TIMES_8_MHZ = 11313708 };
  uint8_t power = 31 - __builtin_clzl(ROOT_2_TIMES_8_MHZ / bp_clock_hz | 1);
  __asm__ volatile("out %0, %1\n out %0, %2" ::"I"(_SFR_IO_ADDR(CLKPR)),
                   "r"((uint8_t)_BV(CLKPCE)), "r"(power));
#endif
}

void start_devices(void) {
  set_clock_divisor();
  // A bootloader that leaves the UART on does so with its LED and interrupts.
  if (bp_uart_is_left_on) {
    cli();
    DDRB = 0;
    PORTB = 0;
  }
  // Idle mode, in which the timers and the UART keep going.
  SMCR = _BV(SE);
  watchdog_start();
  adc_start();
  console_start();
  pwm_start();
  pulses_start();
  lines_start();
  clock_start();
  // The clock and a delay turn interrupts on by themselves.
  if (bp_uses_input || bp_uses_handlers || bp_pulse_count)
    sei();
}

void hal_restart(void) {
  uint8_t status = interrupts_off();
  __asm__ volatile(EMPTY_THE_STACK "out __SREG__, %0\n" JUMP "%1" ::"r"(status),
                   "i"(run_program)
                   : "r24", "memory");
  __builtin_unreachable();
}

void halt(void) {
  // PWM and pulses go on, and so does the UART until its last byte has left.
  if (bp_pulse_count) {
    // This `sleep` is disabled, and only tells an emulator that the run is
    // over.
    SMCR = 0;
    __asm__ volatile(MARK_HALT "cli\n sleep" ::: "memory");
    while (pulses_run())
      ;
    SMCR = _BV(SE);
  }
  choose_idle_mode();
  for (;;)
    __asm__ volatile(MARK_HALT "cli\n sleep" ::: "memory");
}

// A section of its own lets the linker drop this where no slot is empty.
__attribute__((used, naked, section(".text.hal_unexpected_interrupt"))) void
hal_unexpected_interrupt(void) {
  __asm__ volatile(MARK_CRASH "rjmp hal_mark_crash.%=" ::);
}

bool hal_stack_exhausted(void) {
  HAL_CHECKS_STACK();
  return SP < (uintptr_t)bp_stack_limit;
}
