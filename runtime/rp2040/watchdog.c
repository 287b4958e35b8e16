// The watchdog.

#include "rp2040/rp2040.h"

// The boot ROM starts a new image by the watchdog too, but changes this.
enum { ARMED = 0x5AC35AC3 };

// 0 unless the program has turned it on.
static uint32_t load;
static bool has_fired;

void watchdog_start(void) {
  hal_watchdog_off();
  if (bp_asks_watchdog)
    has_fired =
        (WATCHDOG_REASON & WATCHDOG_REASON_TIMER) && WATCHDOG_SCRATCH4 == ARMED;
}

void hal_watchdog_on(uint16_t ms) {
  // By erratum E1, it counts twice in a microsecond.
  load = ms * 2000;
  PSM_WDSEL = PSM_ALL_BUT_OSCILLATORS;
  WATCHDOG_SCRATCH4 = ARMED;
  watchdog_resume();
}

void watchdog_pause(void) {
  if (load)
    WATCHDOG_CTRL = 0;
}

void watchdog_resume(void) {
  hal_watchdog_feed();
  if (load)
    WATCHDOG_CTRL = WATCHDOG_ENABLE | WATCHDOG_PAUSE_FOR_DEBUGGER;
}

// One that C has turned on has a time that is not known here.
void hal_watchdog_feed(void) {
  if (load)
    WATCHDOG_LOAD = load;
}

void hal_watchdog_off(void) { WATCHDOG_CTRL = load = 0; }

bool hal_watchdog_fired(void) { return has_fired; }
