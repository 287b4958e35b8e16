// The host's watchdog. The program looks at it in each turn of a loop and while
// it waits, and a reset is a restart.

#include "host/board/board.h"

static uint16_t length_ms;
static uint64_t fed_until;
static bool is_paused, has_fired;

void hal_watchdog_feed(void) { fed_until = time_after(length_ms, NS_PER_MS); }

void hal_watchdog_on(uint16_t ms) {
  length_ms = ms;
  hal_watchdog_feed();
}

void hal_watchdog_off(void) { length_ms = 0; }

bool hal_watchdog_fired(void) { return has_fired; }

void pause_watchdog(bool pauses) {
  is_paused = pauses;
  hal_watchdog_feed();
}

uint64_t watchdog_time(void) {
  return length_ms && !is_paused ? fed_until : UINT64_MAX;
}

void host_watch_dog(void) {
  if (nanoseconds_since_start() < watchdog_time())
    return;
  has_fired = true;
  hal_watchdog_off();
  leave_program(RESET_BY_WATCHDOG);
}

void sleep_until(uint64_t time) {
  bool is_reset = bp_uses_watchdog && watchdog_time() < time;
  pass_time_until(is_reset ? watchdog_time() : time);
  if (is_reset)
    host_watch_dog();
}
