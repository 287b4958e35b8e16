// Reset, restart and halt on Cortex-M.

#include "cortex-m/cortex-m.h"
#include "firmware/pulses.h"

// From link.ld.
extern const uint32_t bp_data_image[];
extern uint32_t bp_data_start[], bp_data_end[], bp_bss_end[];
extern char bp_stack_top[], bp_stack_limit[];

static void prepare_memory(void) {
  const uint32_t *image = bp_data_image;
  // Volatile, or the loop could become calls of memcpy and memset.
  for (volatile uint32_t *word = bp_data_start;
       (uintptr_t)word < (uintptr_t)bp_bss_end; ++word)
    *word = (uintptr_t)word < (uintptr_t)bp_data_end ? *image++ : 0;
}

// Apart from hal_reset, since the compiler takes variables to have had their
// first values all along, and could read one before it has.
__attribute__((noinline)) _Noreturn static void start(void) {
  start_devices();
  run_program();
}

__attribute__((used)) _Noreturn void hal_reset(void) {
#if __ARM_ARCH >= 7
  take_over_interrupts();
#endif
  prepare_memory();
  start();
}

void hal_restart(void) {
  __asm__ volatile("mov sp, %0\n bx %1" ::"r"(bp_stack_top), "r"(run_program)
                   : "memory");
  __builtin_unreachable();
}

void halt(void) {
  interrupts_off();
  // Even a masked interrupt would end the sleep.
  disable_all_handlers();
  PASS_MARK(MARK_HALT);
  while (bp_pulse_count && pulses_run()) {
    clock_keep_up();
    pwm_outlast_halt();
    usb_keep_up();
    pulse_await_alarm();
  }
#if __ARM_ARCH >= 7
  stop_systick();
#endif
  while (pwm_outlast_halt())
    ;
  usb_outlast_halt();
  for (;;)
    sleep_until_interrupt();
}

// The stack may be what went wrong, so this uses none. It reads CPUID, as
// PASS_MARK does.
__attribute__((used, naked)) void hal_unexpected_interrupt(void) {
  __asm__ volatile("ldr r0, =0xE000ED00\n" MARK_CRASH "ldr r0, [r0]\n"
                   "1: wfi\n"
                   "b 1b\n"
                   ".ltorg" ::);
}

bool hal_stack_exhausted(void) {
  HAL_CHECKS_STACK();
  uintptr_t stack;
  __asm__ volatile("mov %0, sp" : "=r"(stack));
  return stack < (uintptr_t)bp_stack_limit;
}
