// `pulse write` on the host. An edge is made when the program next looks, and
// logged at its exact time.

#include "host/board/board.h"

// In nanoseconds. A train that is not used has no period.
typedef struct {
  bp_pin pin;
  bool is_high;
  uint64_t high, period, rise, fall;
  // How many pulses have yet to end, or 0 if they go on for ever.
  uint64_t left;
} train;

static train trains[MOST_TRAINS];

static uint64_t edge_time(const train *own) {
  return !own->period ? UINT64_MAX : own->is_high ? own->fall : own->rise;
}

static train *earliest(void) {
  train *found = trains;
  for (train *own = trains; own < trains + bp_pulse_count; ++own)
    if (edge_time(own) < edge_time(found))
      found = own;
  return found;
}

uint64_t next_pulse_edge_time(void) {
  return bp_pulse_count ? edge_time(earliest()) : UINT64_MAX;
}

void make_next_pulse_edge(void) {
  train *own = earliest();
  uint64_t time = edge_time(own);
  own->is_high = !own->is_high;
  if (own->is_high) {
    own->fall = time + own->high;
    own->rise = time + own->period;
  } else if (own->left) {
    own->period = --own->left ? own->period : 0;
  }
  write_pin_at(own->pin, own->is_high, time);
}

void postpone_pulses(uint64_t nanoseconds) {
  for (train *own = trains; own < trains + bp_pulse_count; ++own) {
    own->is_high = false;
    own->rise = nanoseconds;
    if (own->period)
      write_pin_at(own->pin, false, time_of_pins());
  }
}

void end_pulses(void) {
  postpone_pulses(UINT64_MAX);
  for (train *own = trains; own < trains + bp_pulse_count; ++own)
    own->period = 0;
}

// The pin's own, or else a free one, or else null.
static train *find_train(bp_pin pin) {
  train *found = NULL;
  for (train *own = trains; own < trains + bp_pulse_count; ++own) {
    if (own->period && own->pin == pin)
      return own;
    if (!own->period && !found)
      found = own;
  }
  return found;
}

uint64_t end_of_short_pulse(bp_pin pin) {
  const train *own = find_train(pin);
  bool is_short =
      own && own->period && own->is_high &&
      own->fall < time_of_pins() + (uint64_t)LONGEST_ENDING_US * NS_PER_US;
  return is_short ? own->fall : time_of_pins();
}

void end_train(bp_pin pin) {
  train *own = find_train(pin);
  if (own)
    own->period = 0;
}

bool start_train(bp_pin pin, bp_uint high, bp_uint period, bp_uint count) {
  train *own = find_train(pin);
  if (!own)
    return false;
  uint64_t now = time_of_pins();
  uint64_t length = (uint64_t)at_most(period, LONGEST_PERIOD_US) * NS_PER_US;
  if (!own->period || own->rise > now + length) {
    write_pin_at(pin, own->period && own->is_high, now);
    *own = (train){.pin = pin, .rise = now + NS_PER_US};
  }
  own->high = (uint64_t)at_most(high, LONGEST_PERIOD_US - 1) * NS_PER_US;
  own->period = length;
  own->left = count ? (uint64_t)count + own->is_high : 0;
  return true;
}
