// The levels on the simulated pins.
//
// A pin reads back what was written, unless the bench drives it. Only on the
// bench of a bench file does an output win over that, as a board's does.

#include "host/board/board.h"

typedef struct {
  uint8_t duty, outside;
  bool is_output, is_high;
  // What the bench has last been told.
  uint8_t known_drive, known_duty;
} wire;

static wire wires[PINS];
static uint16_t readings[PINS];

static bool gives_way(const wire *own) {
  return !own->is_output || (own->outside && !keeps_own_time());
}

// True if the bench may have an answer.
static bool tell_bench(bp_pin pin, uint64_t time) {
  wire *own = &wires[pin];
  uint8_t drive = gives_way(own) ? (written_level(pin) ? PULL_UP : PULL_DOWN)
                                 : (own->duty ? DRIVE_HIGH : DRIVE_LOW);
  if (!bench_interest(pin) ||
      (drive == own->known_drive && own->duty == own->known_duty))
    return false;
  own->known_drive = drive;
  own->known_duty = own->duty;
  link_send('p', time, pin, drive, drive == DRIVE_HIGH ? own->duty : FULL_DUTY);
  return bench_interest(pin) == AT_ONCE;
}

static void settle(bp_pin pin) {
  wire *own = &wires[pin];
  bool high = own->outside && gives_way(own)
                  ? own->outside == DRIVE_HIGH || own->outside == PULL_UP
                  : written_level(pin);
  if (own->is_high != high) {
    own->is_high = high;
    note_edge(pin, high);
  }
}

unsigned ask_bench_at(char letter, uint64_t time, unsigned number) {
  unsigned result = link_send(letter, time, number, 0, 0);
  for (effect next; bench_take_effect(&next);) {
    if (next.kind == ANALOG) {
      readings[next.index] = next.value;
      continue;
    }
    wires[next.index].outside = next.value;
    if (!keeps_own_time())
      tell_bench(next.index, time);
    settle(next.index);
  }
  return result;
}

unsigned ask_bench(char letter, unsigned number) {
  return ask_bench_at(letter, nanoseconds_since_start(), number);
}

void set_duty_at(bp_pin pin, uint8_t duty, uint64_t time) {
  wires[pin].duty = duty;
  if (has_bench() && tell_bench(pin, time))
    ask_bench_at('T', time, 0);
  settle(pin);
}

void write_pin_at(bp_pin pin, bool high, uint64_t time) {
  set_input(pin, false);
  set_duty_at(pin, high ? FULL_DUTY : 0, time);
}

void set_input(bp_pin pin, bool is_input) { wires[pin].is_output = !is_input; }

bool written_level(bp_pin pin) { return wires[pin].duty > FULL_DUTY / 2; }

uint16_t analog_reading(uint8_t channel) { return readings[channel]; }

quick_pin quick_pin_of(bp_pin pin) { return pin; }

bool quick_read(quick_pin pin) { return wires[pin].is_high; }
