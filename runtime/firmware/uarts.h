// What `uart open` needs of a chip whose board file has `uart-rx` and
// `uart-tx`.
//
// Those keys give each pin its *unit*, and unit 0 is the console's. Handlers
// are held back during each of these functions, and none of them waits.

#ifndef BIPLANC_RUNTIME_FIRMWARE_UARTS_H
#define BIPLANC_RUNTIME_FIRMWARE_UARTS_H

#include "core/core.h"

// Whether a port can have the unit. The console's is lent only by a program
// that has no use for it, in its C either.
__attribute__((always_inline)) static inline bool uart_is_used(uint8_t unit) {
  return (bp_uart_units >> unit & 1) &&
         (unit || (!bp_uses_output && !bp_uses_input));
}

// Whether the unit can send and receive at that rate.
bool uart_can_make(uint8_t unit, uint32_t baud);
// Starts it with frames of 8N1, and gives it those pins that are not BP_NO_PIN.
// `rx` is an input with its pull-up already, and `tx` a high output. The unit's
// handler calls bp_uart_collect().
void uart_start(uint8_t unit, bp_pin rx, bp_pin tx, uint32_t baud);
// hal_pin_open() has been called for its pins.
void uart_stop(uint8_t unit);

// Takes the next byte that had a stop bit, or gives -1.
int16_t uart_take(uint8_t unit);
// Starts to send a byte, unless there is no room.
bool uart_offer(uint8_t unit, uint8_t byte);
// After a byte has been taken, whether the last has yet to leave the pin.
bool uart_is_sending(uint8_t unit);

// This is not the chip's: closes the port that has the console's unit.
void return_console_uart(void);

#endif
