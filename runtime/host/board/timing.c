// Timed levels on the host. They go by the times at which pins are meant to
// change, so a busy computer gives the same results.

#include "host/board/board.h"

// Fine enough for the bits of the fastest serial port.
enum { NS_PER_TICK = 20 };

uint16_t fine_ticks_per_ms(void) { return NS_PER_MS / NS_PER_TICK; }

uint32_t fine_time(void) { return time_of_pins() / NS_PER_TICK; }

static uint64_t catch_up(void) {
  hal_expect_handlers();
  return time_of_pins();
}

void send_levels(quick_pin pin, uint16_t bits, uint8_t count, uint32_t ticks) {
  for (uint64_t time = catch_up(); count; --count, bits >>= 1) {
    write_pin_at(pin, bits & 1, time);
    time += (uint64_t)ticks * NS_PER_TICK;
    sleep_until(time);
    catch_up_to(time);
  }
}

bool hal_pulse_write(bp_pin pin, bp_uint high, bp_uint period, bp_uint count) {
  catch_up();
  if (high && high < period)
    return start_train(pin, high, period, count);
  // As on a board, a short pulse is left to end.
  uint64_t end = end_of_short_pulse(pin);
  sleep_until(end);
  catch_up_to(end);
  end_train(pin);
  write_pin_at(pin, high && period, time_of_pins());
  return true;
}

// Nothing stretches a pulse here.
void hal_pulse_finish(void) {}

bp_uint hal_pulse_read(bp_pin pin, bool level, bp_uint timeout) {
  uint64_t start = catch_up(), edge = start;
  uint64_t end =
      start + (uint64_t)at_most(timeout, LONGEST_TIMEOUT_US) * NS_PER_US;
  bool seen = quick_read(pin);
  for (int edges = seen == level ? 3 : 2; edges; --edges, seen = !seen) {
    for (start = edge; quick_read(pin) == seen;) {
      edge = next_change_time();
      sleep_until(edge < end ? edge : end);
      catch_up_to(edge < end ? edge : end);
      if (edge > end)
        return 0;
    }
  }
  return (edge - start) / NS_PER_US;
}

void hal_pixels_write(bp_pin pin, const char *bytes, bool in_flash,
                      uint8_t stride, size_t count) {
  enum { LATCH = 300 * NS_PER_US, ZERO_HIGH = 400, ONE_HIGH = 800, BIT = 1250 };
  (void)in_flash;
  uint64_t time = catch_up();
  uint8_t before = hal_hold();
  write_pin_at(pin, false, time);
  for (time += LATCH; count; --count, bytes += stride) {
    for (uint8_t bit = 0x80; bit; bit >>= 1, time += BIT) {
      uint64_t fall = time + (*bytes & bit ? ONE_HIGH : ZERO_HIGH);
      catch_up_to(time);
      write_pin_at(pin, true, time);
      catch_up_to(fall);
      write_pin_at(pin, false, fall);
    }
  }
  sleep_until(time);
  hal_release(before);
}
