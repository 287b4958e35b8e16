// Starts an STM32's clocks and devices.

#include "stm32/stm32.h"

enum { AT_LEAST_100_MS = 400000 };

// From link.ld.
extern const char bp_vectors[];

// A bootloader starts the program with no reset, and may leave its own vectors,
// interrupts and SysTick in force.
void take_over_interrupts(void) {
  enum { FLASH_AREA = 1 << 24 };
  disable_all_handlers();
  // A table further up in flash is a debugger's, as `run --time-limit` makes,
  // and so is SysTick then.
  if (SCB_VTOR - (uintptr_t)bp_vectors - 1 >= FLASH_AREA) {
    stop_systick();
    SCB_VTOR = (uintptr_t)bp_vectors;
  }
  // C expects this of a handler's stack, and the F103 starts without it.
  SCB_CCR = CCR_STKALIGN;
  interrupts_on();
}

// The PLL cannot be set up while it runs, as it may after a bootloader.
static void stop_pll(void) {
  RCC_CR |= RCC_HSION;
  RCC_CFGR = 0;
  await_bits(&RCC_CFGR, RCC_SWS, 0, AT_LEAST_100_MS);
  RCC_CR &= ~RCC_PLLON;
  await_bits(&RCC_CR, RCC_PLLRDY, 0, AT_LEAST_100_MS);
}

// The bit after a source's own says that it is steady. QEMU keeps neither.
static void start_source(uint32_t source) {
  RCC_CR |= source;
  if (RCC_CR & source)
    await_bits(&RCC_CR, source << 1, source << 1, AT_LEAST_100_MS);
}

void start_clocks(void) {
  enum { A_MOMENT = 16 };
  stop_pll();
  start_source(RCC_HSEON);
  prepare_clocks();
  start_source(RCC_PLLON);
  RCC_CFGR |= RCC_SW_PLL;
  await_bits(&RCC_CFGR, RCC_SWS, RCC_SWS_PLL, A_MOMENT);
}

void start_devices(void) {
  start_clocks();
  start_ports();
  watchdog_start();
  if (bp_power_pin != BP_NO_PIN) {
    hal_pin_write(bp_power_pin, true);
    hal_pin_open(bp_power_pin, HAL_OUTPUT);
  }
  if (bp_uses_adc)
    adc_start();
  console_start();
  lines_start();
  pulses_start();
  clock_start();
}
