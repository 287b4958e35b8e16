// The console's side on USB. None of this waits for a computer.

#ifndef BIPLANC_RUNTIME_RP2040_USB_CONSOLE_H
#define BIPLANC_RUNTIME_RP2040_USB_CONSOLE_H

#include "config.h"

void usb_start(void);
void usb_write(uint8_t byte);
bool usb_has_met_computer(void);
// Answers the computer where the handler cannot run.
void usb_keep_up(void);
// After a halt, has it wake the processor when there is something to answer.
void usb_end_next_sleep(void);
// Goes on answering it for good, so that the last output can be read and the
// board flashed again.
void usb_outlast_halt(void);

#endif
