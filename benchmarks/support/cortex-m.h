// Starts and halts a twin on Cortex-M. A board's file includes this once.

#ifndef BIPLANC_BENCHMARKS_CORTEX_M_H
#define BIPLANC_BENCHMARKS_CORTEX_M_H

#include "twin.h"

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define NVIC_SET_ENABLE REGISTER(0xE000E100)
#define NVIC_CLEAR_ENABLE REGISTER(0xE000E180)
#define NVIC_CLEAR_PENDING REGISTER(0xE000E280)

// From cortex-m.ld.
extern uint32_t data_image[], data_start[], data_end[], bss_end[], stack_top[];

static void start_console(void);

// A console sleeps between polls, so that waiting adds nothing to the count.
// Its interrupt is masked, and only ends the sleep.
static inline void sleep_until_interrupt(void) { __asm__ volatile("wfi"); }

static void prepare_memory(void) {
  const uint32_t *image = data_image;
  for (uint32_t *word = data_start; word != bss_end; ++word)
    *word = (uintptr_t)word < (uintptr_t)data_end ? *image++ : 0;
  __asm__ volatile("" ::: "memory");
}

void reset(void) {
  __asm__ volatile("cpsid i");
  prepare_memory();
  start_console();
  kernel();
  NVIC_CLEAR_ENABLE = UINT32_MAX;
  for (;;)
    sleep_until_interrupt();
}

__attribute__((used, section(".vectors"))) static const struct {
  uint32_t *stack;
  void (*start)(void);
} vectors = {stack_top, reset};

#endif
