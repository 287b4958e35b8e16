// The time, and waiting, from the system's monotonic clock.

#include "host/internal.h"
#include <errno.h>
#include <time.h>

static uint64_t start, last_reset;

uint64_t nanoseconds_since_start(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (uint64_t)now.tv_sec * NS_PER_SECOND + now.tv_nsec - start;
}

void clock_start(void) { start = nanoseconds_since_start(); }

void clock_reset(void) { last_reset = nanoseconds_since_start(); }

bp_uint hal_millis(void) {
  return (nanoseconds_since_start() - last_reset) / NS_PER_MS;
}

bp_uint hal_micros(void) {
  return (nanoseconds_since_start() - last_reset) / NS_PER_US;
}

void sleep_until(uint64_t nanoseconds) {
  bool is_reset = bp_uses_watchdog && watchdog_time() < nanoseconds;
  uint64_t at = start + (is_reset ? watchdog_time() : nanoseconds);
  struct timespec end = {(time_t)(at / NS_PER_SECOND),
                         (long)(at % NS_PER_SECOND)};
  streams_flush();
  while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &end, NULL) == EINTR)
    ;
  if (is_reset)
    host_watch_dog();
}

uint64_t time_after(uint64_t count, uint64_t unit) {
  // A century, which cannot overflow.
  const uint64_t longest = 3155760000ULL * NS_PER_SECOND;
  return nanoseconds_since_start() +
         (count < longest / unit ? count * unit : longest);
}

static void wait_for(uint64_t count, uint64_t unit) {
  uint64_t now = nanoseconds_since_start(), end = time_after(count, unit);
  bool has_events = bp_uses_handlers || bp_pulse_count;
  while (now < end) {
    uint64_t tick = (now / NS_PER_MS + 1) * NS_PER_MS;
    if (has_events && next_change_time() < tick)
      tick = next_change_time() > now ? next_change_time() : now;
    now = has_events && tick < end ? tick : end;
    sleep_until(now);
    if (has_events)
      catch_up_to(now);
  }
}

void hal_delay(bp_uint ms) { wait_for(ms, NS_PER_MS); }

void hal_delay_anywhere(bp_uint ms) { hal_delay(ms); }

void hal_delay_micros(bp_uint us) { wait_for(us, NS_PER_US); }
