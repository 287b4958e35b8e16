// Labels by which `biplanc run` follows a board in an emulator.
//
// A label takes no room in the image and goes wherever the optimiser takes the
// code, so there may be several of one kind. lib/Emulate/Firmware.cpp finds
// them by name.

#ifndef BIPLANC_RUNTIME_FIRMWARE_MARKS_H
#define BIPLANC_RUNTIME_FIRMWARE_MARKS_H

// Each of these goes in front of an instruction in an asm statement.
#define MARK(name) "hal_mark_" name ".%=: "

// The program has ended.
#define MARK_HALT MARK("halt")
// All console output from here on is the short form of a run-time error.
#define MARK_FAULT MARK("fault")
// The chip took an interrupt or exception that has no handler.
#define MARK_CRASH MARK("crash")
// The program looks for input, and the ring is empty.
#define MARK_POLL MARK("poll")
// The program sleeps until input comes, and the ring is empty.
#define MARK_WAIT MARK("wait")
// The program is about to sleep for long, and has set the timer that wakes it.
#define MARK_SLEEP MARK("sleep")
// The program can make a further serial port of the console's UART.
#define MARK_LEND MARK("lend")

#endif
