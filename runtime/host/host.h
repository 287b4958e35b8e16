// What only the host offers to programs: arguments, files, pipes, commands and
// a serial port that is not the console.

#ifndef BIPLANC_RUNTIME_HOST_HOST_H
#define BIPLANC_RUNTIME_HOST_HOST_H

#include "config.h"

// Set by a call below that failed. The program then raises the System fault,
// whose message has the system's reason.
bool host_failed(void);

size_t host_argument_count(void);
const char *host_argument(size_t index);

// Handles are small numbers from 1. Reading gives a byte, or -1 at the end.
bp_int host_file_open(const char *path, bp_int mode);
bp_int host_pipe_open(const char *command, bp_int mode);
// Reads the output of a command to which `argument` is "$1".
bp_int host_pipe_run(const char *command, const char *argument);
int16_t host_stream_read(bp_int handle);
void host_stream_close(bp_int handle);

// Sends hal_console_write() elsewhere, until host_end_redirect().
void host_redirect_to_stream(bp_int handle);
void host_redirect_to_serial(void);
void host_end_redirect(void);

// As the console's, on the open serial port, or on the console if there is
// none.
bool host_serial_available(void);
int16_t host_serial_poll(void);

// Restarts the program if its watchdog has run out.
void host_watch_dog(void);

// Gives the exit status, or 128 plus the signal that ended the command.
int16_t host_system(const char *command);

#endif
