// `pulse write`: trains of pulses on any pins, from one alarm.
//
// The alarm rings early and its handler waits for the exact tick, so another
// handler that is short makes no edge late. Edges that lie close together are
// all made first, and the next ones worked out afterwards.

#include "firmware/pulses.h"
#include "timing.h"

// In ticks.
typedef struct {
  uint32_t high, period;
  // The 256ths of a tick that the period has besides.
  uint8_t fraction;
} shape;

typedef struct train {
  struct train *later;
  quick_pin quick;
  bool is_high, is_used;
  bp_pin pin;
  // The times of the next edge, and of the next that rises.
  uint32_t due, rise;
  uint8_t rise_fraction;
  shape wanted;
  // How many pulses have yet to end, or 0 if they go on for ever.
  uint32_t left;
} train;

train bp_pulse_trains[MOST_TRAINS];
// The list of those that are used, in the order of their next edges.
static train *earliest;

static INLINED int32_t ticks_from(uint32_t earlier, uint32_t later) {
  return (int32_t)(later - earlier);
}

static INLINED uint32_t ticks_in(uint32_t us) {
  return scale(us, pulse_ticks_per_us());
}

// A train by itself needs no list. Its address is then a constant, and what
// never changes in it takes no RAM.
static INLINED bool has_list(void) { return bp_pulse_count > 1; }

static INLINED train *first_train(void) {
  if (has_list())
    return earliest;
  return bp_pulse_count && bp_pulse_trains->is_used ? bp_pulse_trains : NULL;
}

static INLINED train *train_after(const train *own) {
  return has_list() ? own->later : NULL;
}

static void enqueue(train *own) {
  if (!has_list())
    return;
  train **link = &earliest;
  while (*link && ticks_from((*link)->due, own->due) >= 0)
    link = &(*link)->later;
  own->later = *link;
  *link = own;
}

static void dequeue(train *own) {
  if (!has_list())
    return;
  train **link = &earliest;
  while (*link != own)
    link = &(*link)->later;
  *link = own->later;
}

static void set_alarm(void) {
  const train *first = first_train();
  if (first)
    pulse_set_alarm(first->due - pulse_lead());
  else
    pulse_cancel_alarm();
}

// After an edge that was made at `own->due`.
static void plan_next_edge(train *own) {
  own->is_high = !own->is_high;
  if (!own->is_high) {
    own->due = own->rise;
    if (bp_counts_pulses && own->left)
      own->is_used = --own->left;
    return;
  }
  uint16_t fraction = own->rise_fraction + own->wanted.fraction;
  own->rise_fraction = fraction;
  own->rise += own->wanted.period + (fraction >> 8);
  uint32_t start = own->due;
  own->due += own->wanted.high;
  // Whole periods that were missed are not made up for.
  if (ticks_from(own->due, own->rise) <= 0)
    own->rise = start + own->wanted.period;
}

bool pulses_run(void) {
  train *first = first_train();
  uint32_t now = pulse_clock();
  if (first &&
      ticks_from(now, first->due) <= pulse_lead() + pulse_turnaround()) {
    // A pulse that starts late still has its length.
    train *rest = first;
    do {
      if (ticks_from(now, rest->due) < 0)
        rest->due = now;
      now = rest->due;
      pulse_await(now);
      quick_write(rest->quick, !rest->is_high);
      rest = train_after(rest);
    } while (rest && ticks_from(now, rest->due) <= pulse_turnaround());
    if (has_list())
      earliest = rest;
    for (train *next; first != rest; first = next) {
      next = train_after(first);
      plan_next_edge(first);
      if (!bp_counts_pulses || first->is_used)
        enqueue(first);
    }
  }
  set_alarm();
  return first_train();
}

void pulses_lower(void) {
  for (train *own = first_train(); own; own = train_after(own))
    quick_write(own->quick, false);
}

void pulses_postpone(uint32_t ticks) {
  for (train *own = first_train(); own; own = train_after(own)) {
    own->due += ticks;
    own->rise += ticks;
  }
  set_alarm();
}

void pulses_end(void) {
  pulses_lower();
  earliest = NULL;
  if (bp_pulse_count == 1)
    bp_pulse_trains->is_used = false;
}

// The pin's own, or else a free one, or else null.
static train *find_train(bp_pin pin) {
  if (!has_list())
    return bp_pulse_trains;
  train *found = NULL;
  for (train *own = bp_pulse_trains + bp_pulse_count;
       own-- != bp_pulse_trains;) {
    if (!own->is_used)
      found = own;
    else if (own->pin == pin)
      return own;
  }
  return found;
}

static bool ends_soon(const train *own) {
  return own->is_high && ticks_from(pulse_clock(), own->due) <
                             (int32_t)ticks_in(LONGEST_ENDING_US);
}

// A tone has no pause that is worth waiting for.
static bool servo_is_pulsed(void) {
  enum { SHORTEST_PERIOD_US = 10000 };
  for (const train *own = first_train(); own; own = train_after(own))
    if (own->wanted.period >= ticks_in(SHORTEST_PERIOD_US) && ends_soon(own))
      return true;
  return false;
}

// Many servos may leave no gap between their pulses, so the wait has a limit.
void hal_pulse_finish(void) {
  enum { LONGEST_WAIT_US = 25000 };
  if (!bp_pulse_count)
    return;
  uint8_t before = hal_hold();
  for (uint32_t began = pulse_clock();
       servo_is_pulsed() &&
       pulse_clock() - began < ticks_in(LONGEST_WAIT_US);) {
    pulses_run();
    hal_release(before);
    clock_keep_up();
    hal_hold();
  }
  hal_release(before);
}

// A servo would jerk at a pulse that was cut short, so that is left to end.
static void end_train(bp_pin pin) {
  for (bool must_wait = true; must_wait;) {
    clock_keep_up();
    uint8_t before = hal_hold();
    train *own = find_train(pin);
    bool is_used = own && own->is_used;
    must_wait = is_used && ends_soon(own) && pulses_run() && own->is_high;
    if (is_used && own->is_used && !must_wait) {
      dequeue(own);
      own->is_used = false;
    }
    hal_release(before);
  }
}

// Trains of one short period take turns, so that servos' edges stay apart.
static uint32_t first_rise(const train *own, uint32_t soon) {
  enum { LONGEST_SHARED_US = 25000 };
  uint32_t period = own->wanted.period;
  if (!has_list() || period > ticks_in(LONGEST_SHARED_US))
    return soon;
  for (const train *other = earliest; other; other = other->later) {
    if (other->wanted.period != period)
      continue;
    uint8_t slots = (uint8_t)(own - other) % MOST_TRAINS;
    uint32_t rise = other->rise + (uint16_t)(period / MOST_TRAINS * slots);
    return ticks_from(soon, rise - period) >= 0 ? rise - period : rise;
  }
  return soon;
}

// With interrupts off. A train that runs already has the new shape from its
// next pulse on, unless that is further off than a new period.
static void shape_train(train *own, const shape *wanted) {
  uint32_t soon = pulse_clock() + pulse_lead() + pulse_turnaround();
  own->wanted = *wanted;
  if (own->is_used && ticks_from(soon, own->due) <= (int32_t)wanted->period &&
      ticks_from(soon, own->rise) <= (int32_t)wanted->period)
    return;
  if (own->is_used)
    dequeue(own);
  own->due = own->rise = first_rise(own, soon);
  own->is_high = false;
  own->is_used = true;
  enqueue(own);
  set_alarm();
}

__attribute__((noinline)) bool hal_pulse_write(bp_pin pin, bp_uint high,
                                               bp_uint period, bp_uint count) {
  if (!high || high >= period) {
    end_train(pin);
    hal_pin_write(pin, high && period);
    hal_pin_open(pin, HAL_OUTPUT);
    return true;
  }
  uint32_t period_us = at_most(period, LONGEST_PERIOD_US);
  uint32_t half_a_tick_us = (1UL << 15) / pulse_ticks_per_us();
  shape wanted = {
      ticks_in(at_most(high, LONGEST_PERIOD_US - 1) + half_a_tick_us),
      ticks_in(period_us), (uint16_t)(period_us * pulse_ticks_per_us()) >> 8};
  quick_pin quick = quick_pin_of(pin);

  uint8_t before = hal_hold();
  train *own = find_train(pin);
  if (own && !own->is_used) {
    if (has_list())
      own->pin = pin;
    own->quick = quick;
    quick_write(quick, false);
    hal_pin_open(pin, HAL_OUTPUT);
  }
  if (own)
    shape_train(own, &wanted);
  // A pulse that is under way is one of the old shape.
  if (own && bp_counts_pulses)
    own->left = count ? at_most(count, INT32_MAX) + own->is_high : 0;
  hal_release(before);
  return own;
}
