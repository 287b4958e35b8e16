// The time: the system's monotonic clock, or else the board's own.

#include "host/board/board.h"
#include <errno.h>
#include <time.h>
#include <unistd.h>

static uint64_t start, last_reset, own_time;
static bool is_at_terminal;

bool keeps_pace(void) { return is_at_terminal; }

static uint64_t real_time(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (uint64_t)now.tv_sec * NS_PER_SECOND + now.tv_nsec - start;
}

uint64_t nanoseconds_since_start(void) {
  return keeps_own_time() ? own_time : real_time();
}

void clock_start(void) {
  start = real_time();
  is_at_terminal = keeps_own_time() && isatty(STDIN_FILENO);
}

void clock_set_back_to(uint64_t time) {
  if (!keeps_own_time())
    start += real_time() - time;
}

void clock_reset(void) { last_reset = nanoseconds_since_start(); }

static void sleep_really_until(uint64_t time) {
  struct timespec end = {(time_t)((start + time) / NS_PER_SECOND),
                         (long)((start + time) % NS_PER_SECOND)};
  streams_flush();
  while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &end, NULL) == EINTR)
    ;
}

void pass_time_until(uint64_t time) {
  if (!keeps_own_time() ||
      (is_at_terminal && time / NS_PER_MS > own_time / NS_PER_MS))
    sleep_really_until(time);
  if (time > own_time)
    own_time = time;
}

uint64_t look_at_clock(void) {
  if (keeps_own_time())
    pass_time_until(own_time + NS_PER_SECOND / bp_clock_hz);
  return nanoseconds_since_start();
}

bp_uint hal_millis(void) { return (look_at_clock() - last_reset) / NS_PER_MS; }

bp_uint hal_micros(void) { return (look_at_clock() - last_reset) / NS_PER_US; }

uint64_t time_after(uint64_t count, uint64_t unit) {
  // A century, which cannot overflow.
  const uint64_t longest = 3155760000ULL * NS_PER_SECOND;
  return nanoseconds_since_start() +
         (count < longest / unit ? count * unit : longest);
}
