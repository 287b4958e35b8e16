// Between `pulse write` and the timer that a chip gives it.

#ifndef BIPLANC_RUNTIME_FIRMWARE_PULSES_H
#define BIPLANC_RUNTIME_FIRMWARE_PULSES_H

#include "firmware/firmware.h"

// The chip provides these. Interrupts are off for all of them.

// Ticks for each microsecond, with 16 bits after the point. At most 1.
uint32_t pulse_ticks_per_us(void);
// How long before an edge the alarm rings, to allow for a late handler.
uint8_t pulse_lead(void);
// How long it takes to end one run of the handler and reach the next edge.
uint8_t pulse_turnaround(void);
uint32_t pulse_clock(void);
// Waits for a time that is no further off than a lead and a turnaround.
void pulse_await(uint32_t time);
// Has pulses_run() called then or earlier, or soon if that is past. An earlier
// alarm is forgotten, or it could keep the program from ever having a turn.
void pulse_set_alarm(uint32_t time);
void pulse_cancel_alarm(void);

// With interrupts off, makes the edges that are due. False if no pin pulses.
bool pulses_run(void);
// Leaves the pins low, for a sleep or a run-time error.
void pulses_lower(void);
// Puts off every edge, by a sleep through which the clock has run.
void pulses_postpone(uint32_t ticks);
// Leaves the pins low, and ends the pulses.
void pulses_end(void);

#endif
