// The middle layer of the host's runtime: its simulated board.
//
// A file calls only those above it here. Times are in nanoseconds, and one that
// never comes is UINT64_MAX.

#ifndef BIPLANC_RUNTIME_HOST_BOARD_BOARD_H
#define BIPLANC_RUNTIME_HOST_BOARD_BOARD_H

#include "devices.h"
#include "host/system/system.h"
#include "timing.h"

enum { NS_PER_US = 1000, NS_PER_MS = 1000000, NS_PER_SECOND = 1000000000 };
enum { PINS = UINT8_MAX + 1, FULL_DUTY = UINT8_MAX };

// clock.c

// For a bench file, biplanc gives the host a clock. Time then passes only in
// waits, and by a cycle whenever the program looks at its board or a loop
// turns.
static inline bool keeps_own_time(void) { return bp_clock_hz; }
// Whether that time is held back to real time, as it is at a terminal.
bool keeps_pace(void);
void clock_start(void);
uint64_t nanoseconds_since_start(void);
// The same, after such a cycle.
uint64_t look_at_clock(void);
void pass_time_until(uint64_t time);
// Has `millis` and `micros` start again from 0.
void clock_set_back_to(uint64_t time);
void clock_reset(void);
// When a wait of `count` times `unit` that begins now will end.
uint64_t time_after(uint64_t count, uint64_t unit);

// watchdog.c

uint64_t watchdog_time(void);
void pause_watchdog(bool pauses);
// No handler runs meanwhile, but the watchdog may fire.
void sleep_until(uint64_t time);

// link.c

// As the enumerations in lib/Bench.
enum { NO_DRIVE, PULL_DOWN, PULL_UP, DRIVE_LOW, DRIVE_HIGH };
enum { FREE, STEPPING, TYPING, OVER };
enum { NO_INTEREST, IN_ORDER, AT_ONCE };
enum { PIN, ANALOG, TYPED, INTEREST_IN_PIN, INTEREST_IN_CONSOLE };
typedef struct {
  uint8_t kind, index;
  uint16_t value;
} effect;

// False if `biplanc run` has attached no bench. Nothing can be sent then.
bool link_start(void);
bool has_bench(void);
// lib/Emulate/BenchServer.h has the messages. Gives an answer's result, and
// ends the program if the bench says so.
unsigned link_send(char letter, uint64_t time, unsigned first, unsigned second,
                   unsigned third);
uint64_t bench_wake_time(void);
uint8_t bench_stage(void);
uint8_t bench_interest(bp_pin pin);
bool bench_wants_output(void);
// Of those on a pin or a channel. False if none is left.
bool bench_take_effect(effect *taken);
bool bench_has_typed(void);
uint8_t bench_take_typed(void);

// lines.c

// The time that the pins have been brought up to.
uint64_t time_of_pins(void);
void bring_pins_to(uint64_t time);
// How long after its edge the running handler of a pin was called, or else 0.
uint64_t lateness_of_handler(void);
void note_edge(bp_pin pin, bool rose);
bool handlers_are_held(void);

// wires.c

void set_input(bp_pin pin, bool is_input);
bool written_level(bp_pin pin);
uint16_t analog_reading(uint8_t channel);
// The change has a time of its own, which a busy computer does not move.
void set_duty_at(bp_pin pin, uint8_t duty, uint64_t time);
// The same, and makes the pin an output.
void write_pin_at(bp_pin pin, bool high, uint64_t time);
// Each sends a message, and does to the pins what the answer says.
unsigned ask_bench_at(char letter, uint64_t time, unsigned number);
unsigned ask_bench(char letter, unsigned number);

// trains.c

uint64_t next_pulse_edge_time(void);
void make_next_pulse_edge(void);
void end_pulses(void);
// Leaves the pins low up to that time, or from then on no longer.
void postpone_pulses(uint64_t nanoseconds);
// When the pulse that is under way will end, if that is soon, or else now.
uint64_t end_of_short_pulse(bp_pin pin);
void end_train(bp_pin pin);
// False if there is no room for another pin.
bool start_train(bp_pin pin, bp_uint high, bp_uint period, bp_uint count);

// events.c

// When the bench or a pulse next changes a pin.
uint64_t next_change_time(void);
// Changes the pins and runs the handlers that are due by then.
void catch_up_to(uint64_t time);
// Waits for `count` times `unit`, and does so meanwhile.
void wait_for(uint64_t count, uint64_t unit);

// power.c

void board_start(void);
void board_reset(void);
// Returns once the bench has no more steps.
void board_stop(void);

#endif
