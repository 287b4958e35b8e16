// What the host's devices share.

#ifndef BIPLANC_RUNTIME_HOST_INTERNAL_H
#define BIPLANC_RUNTIME_HOST_INTERNAL_H

#include "devices.h"
#include "hal.h"
#include "host/host.h"
#include "timing.h"
#include <stdio.h>
#include <sys/types.h>

enum { NS_PER_US = 1000, NS_PER_MS = 1000000, NS_PER_SECOND = 1000000000 };

// fault.c

// Makes host_failed() true, and keeps the words for the System fault.
__attribute__((format(printf, 1, 2))) void fail(const char *format, ...);
// The same, with errno's reason after the name of a path or command.
void fail_with_errno(const char *name);
// Ends the program with a failure that no line of it is left to report.
void exit_if_failed(void);

// reader.c

// Reads bytes from a descriptor. Unlike stdio, it can tell whether one waits.
typedef struct {
  int descriptor;
  bool ended;
  size_t next, count;
  uint8_t bytes[4096];
} byte_reader;

// Whether a byte can be taken, after waiting for one if `wait` is set.
bool reader_fill(byte_reader *reader, bool wait);
// The next byte, or -1.
int16_t reader_take(byte_reader *reader, bool wait);

// console.c

void console_start(void);
void console_flush(void);
// Sends hal_console_write() to `stream`, or nowhere if that is null.
void console_redirect(FILE *stream, const char *name);

// terminal.c

// Has a terminal on standard input pass on each key at once, without echo.
void terminal_take(void);
// Undoes that. Safe in a signal handler.
void terminal_release(void);
// Whether `byte`, from standard input, is the key that ends a terminal's input.
bool terminal_ends_input(uint8_t byte);

// streams.c

// fflush(), safe from signals. False if it fails.
bool write_out(FILE *file);
// Writes out all that the program has written, so that others can see it.
void streams_flush(void);
// Closes the files and pipes.
void streams_close(void);

// serial.c

// Sends what has been written to the serial port, if one is open.
void serial_flush(void);

// clock.c

void clock_start(void);
uint64_t nanoseconds_since_start(void);
void sleep_until(uint64_t nanoseconds);
// Has `millis` and `micros` start again from 0.
void clock_reset(void);
// When a wait of `count` times `unit` nanoseconds that begins now will end.
uint64_t time_after(uint64_t count, uint64_t unit);

// bench.c

// What `biplanc run` has attached to the simulated board.
// lib/Emulate/Native.cpp describes it in a file, whose path is in the
// environment.
typedef struct {
  uint64_t us;
  unsigned is_analog, index, value;
} bench_setting;
typedef struct {
  bool is_attached;
  uint8_t pointer;
  uint8_t registers[UINT8_MAX + 1];
} bench_part;
typedef struct {
  // In the order of their times.
  bench_setting *settings;
  size_t setting_count;
  // By their I2C addresses.
  bench_part parts[INT8_MAX + 1];
  bool has_spi_part;
  FILE *pin_log;
  FILE *eeprom;
} bench;
bench *the_bench(void);

// events.c

// Applies the settings and runs the handlers that are due by then.
void catch_up_to(uint64_t nanoseconds);
// When a setting or a pulse next changes a pin, or else UINT64_MAX.
uint64_t next_change_time(void);
// The time that pins have been brought up to.
uint64_t time_of_pins(void);
void note_edge(bp_pin pin, bool rose);
// Lets handlers run again, for a program that has been reset.
void events_reset(void);

// pins.c

void apply_setting(const bench_setting *setting);
// Logs the change at a time of its own, which a busy computer does not move.
void write_pin_at(bp_pin pin, bool high, uint64_t nanoseconds);

// pulses.c

// UINT64_MAX if no pin pulses.
uint64_t next_pulse_edge_time(void);
void make_next_pulse_edge(void);
void end_pulses(void);
// Leaves the pins low up to that time, or from then on no longer.
void postpone_pulses(uint64_t nanoseconds);

// watchdog.c

// UINT64_MAX if it is off.
uint64_t watchdog_time(void);
void pause_watchdog(bool pauses);

// standard.c

void standard_streams_start(void);

// signals.c

void signals_start(void);
// Between these two a signal waits, for a second at most, to end the program.
// They go round whatever writes out a stream's buffer, and can be nested.
void signals_hold(void);
void signals_release(void);
// Passes such a signal on to `command`, or with 0 to no process.
void signals_share_with(pid_t command);
// Ends the process as the signal would have, with the terminal as it was.
_Noreturn void end_by_signal(int number);

#endif
