// The watchdog, as a guard of the program.

#include "avr/avr.h"

// An Arduino's bootloader clears the cause of a reset, and ends by one of its
// own. This tells whether the program had the watchdog on.
enum { ARMED = 0x5AC3 };
__attribute__((section(".noinit"))) static volatile uint16_t last_state;
static bool has_fired;

static void note_state(uint16_t state) {
  if (bp_asks_watchdog)
    last_state = state;
}

// Start-up has put MCUSR in GPIOR1.
void watchdog_start(void) {
  if (bp_asks_watchdog)
    has_fired = last_state == ARMED && !(GPIOR1 & ~_BV(WDRF));
  note_state(0);
}

// The setting is taken only within four cycles of WDCE.
void set_watchdog(uint8_t bits) {
  __asm__ volatile("wdr\n sts %0, %1\n sts %0, %2" ::"n"(_SFR_MEM_ADDR(WDTCSR)),
                   "r"((uint8_t)(_BV(WDCE) | _BV(WDE))), "r"(bits));
}

static void set_among_handlers(uint8_t bits) {
  uint8_t status = interrupts_off();
  set_watchdog(bits);
  note_state(bits ? ARMED : 0);
  interrupts_restore(status);
}

INLINED void hal_watchdog_on(uint16_t ms) {
  uint8_t power = 15 - __builtin_clz((ms - 1) / WATCHDOG_UNIT_MS * 2 + 1);
  set_among_handlers(_BV(WDE) | watchdog_time_bits(power));
}

INLINED void hal_watchdog_feed(void) { __asm__ volatile("wdr"); }

void hal_watchdog_off(void) { set_among_handlers(0); }

bool hal_watchdog_fired(void) { return has_fired; }
