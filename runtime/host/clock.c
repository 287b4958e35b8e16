// The time, and waiting, from the system's monotonic clock.

#include "host/internal.h"
#include <errno.h>
#include <time.h>

enum { NS_PER_US = 1000, NS_PER_MS = 1000000, NS_PER_SECOND = 1000000000 };

static uint64_t start;

uint64_t nanoseconds_since_start(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (uint64_t)now.tv_sec * NS_PER_SECOND + now.tv_nsec - start;
}

void clock_start(void) { start = nanoseconds_since_start(); }

bp_uint hal_millis(void) { return nanoseconds_since_start() / NS_PER_MS; }

bp_uint hal_micros(void) { return nanoseconds_since_start() / NS_PER_US; }

void sleep_until(uint64_t nanoseconds) {
  uint64_t at = start + nanoseconds;
  struct timespec end = {(time_t)(at / NS_PER_SECOND),
                         (long)(at % NS_PER_SECOND)};
  streams_flush();
  while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &end, NULL) == EINTR)
    ;
}

static void wait_for(uint64_t count, uint64_t unit) {
  // A century, which cannot overflow.
  const uint64_t longest = 3155760000ULL * NS_PER_SECOND;
  uint64_t now = nanoseconds_since_start();
  uint64_t end = now + (count < longest / unit ? count * unit : longest);
  while (now < end) {
    uint64_t tick = (now / NS_PER_MS + 1) * NS_PER_MS;
    if (bp_uses_handlers && next_setting_time() < tick)
      tick = next_setting_time() > now ? next_setting_time() : now;
    now = bp_uses_handlers && tick < end ? tick : end;
    sleep_until(now);
    if (bp_uses_handlers)
      catch_up_to(now);
  }
}

void hal_delay(bp_uint ms) { wait_for(ms, NS_PER_MS); }

void hal_delay_anywhere(bp_uint ms) { hal_delay(ms); }

void hal_delay_micros(bp_uint us) { wait_for(us, NS_PER_US); }
