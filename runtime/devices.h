// The HAL for handlers, PWM, pulses, microseconds, power, EEPROM and buses.
//
// A chip has the parts that its board file lists, and no program that is built
// for it calls the others. Pins, addresses and modes have been checked.
//
// A pin's interrupt is a *line*, and the part of a timer that drives it is an
// *output*. The board file gives each pin's, as the chip's runtime numbers
// them.

#ifndef BIPLANC_RUNTIME_DEVICES_H
#define BIPLANC_RUNTIME_DEVICES_H

#include "config.h"

// The program defines these, if it has such handlers. The HAL calls them so
// that one never interrupts another.
//
// To be called each millisecond, with the number since the last call.
void bp_run_timers(bp_uint elapsed);
void bp_run_line(uint8_t line);

// Holds handlers back, until the result is given to hal_release(). The two
// nest, and the compiler moves no access to memory across either.
uint8_t hal_hold(void);
void hal_release(uint8_t before);
// With handlers held back, sleeps until an interrupt, and lets that run.
void hal_idle(void);
// A handler may have run here, so no variable's value is kept across this.
void hal_expect_handlers(void);

// The values of CHANGE, FALLING and RISING.
enum { HAL_NO_EDGE, HAL_CHANGE, HAL_FALLING, HAL_RISING };
// Leaves the pin's mode as it is. Edges from before the call do not count.
// Handlers are held back during these two.
void hal_pin_listen(bp_pin pin, uint8_t line, uint8_t edge);
void hal_stop_listening(void);

// Makes the pin an output that is high for `duty` parts in 255.
void hal_pwm_write(bp_pin pin, uint8_t output, uint8_t duty);
// Leaves the pin to hal_pin_open() and hal_pin_write() again.
void hal_pwm_stop(bp_pin pin, uint8_t output);

// Repeats a pulse, or with a period of 0 leaves the pin low. The times are in
// microseconds, and a count of 0 has no end. False if there is no room for
// another pin.
bool hal_pulse_write(bp_pin pin, bp_uint high, bp_uint period, bp_uint count);
// Waits until no servo's pulse is under way, as holding handlers back would
// stretch one. They may be held back already.
void hal_pulse_finish(void);
// The length of the next whole pulse, or 0 if none has ended within `timeout`.
bp_uint hal_pulse_read(bp_pin pin, bool level, bp_uint timeout);
// Sends `count` bytes, at least 1, that lie `stride` apart.
void hal_pixels_write(bp_pin pin, const char *bytes, bool in_flash,
                      uint8_t stride, size_t count);

// Sleeps for `ms`, which is at least 1, or until bp_is_woken is set.
void hal_sleep_deep(bp_uint ms);
// The program sets it before it runs a pin's handler.
extern volatile bool bp_is_woken;

void hal_watchdog_on(uint16_t ms);
void hal_watchdog_feed(void);
void hal_watchdog_off(void);
bool hal_watchdog_fired(void);

bp_uint hal_micros(void);
// Waits for `us` microseconds, which is at least 1. Handlers may be held back.
void hal_delay_micros(bp_uint us);
// As hal_delay(), where handlers may be held back.
void hal_delay_anywhere(bp_uint ms);

uint8_t hal_eeprom_read(uint16_t address);
// Leaves a byte that has the value already as it is, to spare the cell.
void hal_eeprom_write(uint16_t address, uint8_t byte);

// A bus runs no faster than it is asked to, unless that is slower than the chip
// can go. No call waits without a bound.
void hal_i2c_open(uint32_t hz);
// Starts a transfer, and tells whether the part answered. With no
// hal_i2c_end() since the last, that is a repeated start.
bool hal_i2c_begin(uint8_t address, bool reading);
bool hal_i2c_put(uint8_t byte);
// Gives -1 if the bus is stuck.
int16_t hal_i2c_get(bool is_last);
// Ends the transfer, whether or not it went well. A controller may lag behind
// the calls, so false tells of a failure that they have not shown.
bool hal_i2c_end(void);

// Sends the highest bit first. The program drives the select line itself.
void hal_spi_open(uint32_t hz, uint8_t mode);
uint8_t hal_spi_exchange(uint8_t byte);

#endif
