// Starts the RP2040's clocks and devices.

#include "rp2040/rp2040.h"

enum { CRYSTAL_MHZ = 12 };

static void wait_for(const volatile uint32_t *address, uint32_t bits) {
  while ((*address & bits) != bits)
    ;
}

void reset_devices(uint32_t devices) {
  SET_BITS(RESETS_RESET) = devices;
  CLEAR_BITS(RESETS_RESET) = devices;
  wait_for(&RESETS_DONE, devices);
}

static void start_crystal(void) {
  // In units of 256 cycles. Some boards need far more than the usual 1 ms.
  enum { ABOUT_6_MS = 282 };
  XOSC_STARTUP = ABOUT_6_MS;
  XOSC_CTRL = XOSC_1_TO_15_MHZ | XOSC_ENABLE;
  wait_for(&XOSC_STATUS, XOSC_STABLE);
}

// The crystal is multiplied by the megahertz wanted, and divided by 6 and by 2.
void start_pll(void) {
  reset_devices(RESET_PLL_SYS);
  PLL_SYS_CS = 1;
  PLL_SYS_FBDIV = bp_clock_hz / 1000000;
  CLEAR_BITS(PLL_SYS_PWR) = PLL_PD | PLL_VCOPD;
  wait_for(&PLL_SYS_CS, PLL_LOCK);
  PLL_SYS_PRIM = 6 << 16 | 2 << 12;
  CLEAR_BITS(PLL_SYS_PWR) = PLL_POSTDIVPD;
  // The auxiliary source, here the PLL, is chosen while it is not in use.
  CLK_SYS_CTRL = CLK_SYS_FROM_REF;
  CLK_SYS_CTRL = CLK_SYS_FROM_AUX;
  wait_for(&CLK_SYS_SELECTED, 1 << CLK_SYS_FROM_AUX);
}

static void leave_pll(void) {
  CLEAR_BITS(CLK_SYS_CTRL) = CLK_SYS_FROM_AUX;
  wait_for(&CLK_SYS_SELECTED, 1 << CLK_SYS_FROM_REF);
}

void stop_pll(void) {
  leave_pll();
  SET_BITS(PLL_SYS_PWR) = PLL_PD | PLL_VCOPD | PLL_POSTDIVPD;
}

static void start_clocks(void) {
  start_crystal();
  // After a debugger's reset, the chip may still be running from the PLL.
  leave_pll();
  CLK_REF_CTRL = CLK_REF_FROM_XOSC;
  wait_for(&CLK_REF_SELECTED, 1 << CLK_REF_FROM_XOSC);
  start_pll();
  CLK_PERI_CTRL = CLK_ENABLE;
  // The timer counts these ticks.
  WATCHDOG_TICK = WATCHDOG_TICK_ENABLE | CRYSTAL_MHZ;
}

void start_devices(void) {
  watchdog_start();
  start_clocks();
  reset_devices(RESET_IO_BANK0 | RESET_PADS_BANK0 |
                (bp_pwm_outputs ? RESET_PWM : 0));
  if (bp_uses_adc) {
    // A quarter of the converter's top speed, which spares the second PLL.
    CLK_ADC_CTRL = CLK_ADC_FROM_XOSC;
    CLK_ADC_CTRL = CLK_ADC_FROM_XOSC | CLK_ENABLE;
    reset_devices(RESET_ADC);
    ADC_CS = ADC_EN;
  }
  console_start();
  lines_start();
  clock_start();
}
