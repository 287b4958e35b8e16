// The lowest layer of the host's runtime: the process and its streams.
//
// A file calls only those above it here.

#ifndef BIPLANC_RUNTIME_HOST_SYSTEM_SYSTEM_H
#define BIPLANC_RUNTIME_HOST_SYSTEM_SYSTEM_H

#include "hal.h"
#include "host/host.h"
#include <stdio.h>
#include <sys/types.h>

// terminal.c

// Has a terminal on standard input pass on each key at once, without echo.
void terminal_take(void);
// Undoes that. Safe in a signal handler.
void terminal_release(void);
// Whether `byte`, from standard input, is the key that ends a terminal's input.
bool terminal_ends_input(uint8_t byte);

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

// failure.c

// Makes host_failed() true, and keeps the words for the System fault.
__attribute__((format(printf, 1, 2))) void fail(const char *format, ...);
// The same, with errno's reason after the name of a path or command.
void fail_with_errno(const char *name);
// Ends the program with a failure that no line of it is left to report.
void exit_if_failed(void);

// The words that have been kept, if host_failed().
const char *failure_reason(void);
enum { RUNTIME_ERROR_STATUS = 3 };

// standard.c

void standard_streams_start(void);

// output.c

// fflush(), safe from signals. False if it fails.
bool write_out(FILE *file);
void output_byte(uint8_t byte);
void console_flush(void);
// Sends output_byte() to `stream`, or nowhere if that is null.
void output_redirect(FILE *stream, const char *name);
void output_to_console(void);
bool output_is_console(void);

// streams.c

// Writes out all that the program has written, so that others can see it.
void streams_flush(void);
// Closes the files and pipes.
void streams_close(void);

// launch.c

typedef enum { RESTARTED, RESET_BY_WATCHDOG } departure;
// Runs `program` on a stack of its own, until that is left.
departure launch(void (*program)(void));
_Noreturn void leave_program(departure why);

#endif
