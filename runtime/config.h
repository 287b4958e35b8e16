// What the compiler tells the runtime about the program and its board.
//
// biplanc gives these constants their values before it optimises the runtime,
// so a test of one costs nothing, and an unused device leaves no code behind.

#ifndef BIPLANC_RUNTIME_CONFIG_H
#define BIPLANC_RUNTIME_CONFIG_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// BIPLAN's number. The runtime is compiled once for each --int-bits.
#if BP_INT_BITS == 16
typedef int16_t bp_int;
typedef uint16_t bp_uint;
#elif BP_INT_BITS == 64
typedef int64_t bp_int;
typedef uint64_t bp_uint;
#else
typedef int32_t bp_int;
typedef uint32_t bp_uint;
#endif

// A pin as the chip numbers it: its port times the port's width, plus its bit.
typedef uint8_t bp_pin;
#define BP_NO_PIN 0xFF

extern const uint32_t bp_clock_hz;
extern const uint32_t bp_crystal_hz;
extern const bp_pin bp_console_tx_pin;
extern const bp_pin bp_console_rx_pin;

extern const uint32_t bp_console_baud;
// Whether the bootloader starts the program with the console's UART still on.
extern const bool bp_uart_is_left_on;

// An LED in a matrix lights only while a second pin sinks its current.
extern const bp_pin bp_led_pin;
extern const bp_pin bp_led_sink_pin;

// Switches on the supply to the board's headers.
extern const bp_pin bp_power_pin;

extern const bp_pin bp_sda_pin, bp_scl_pin;
extern const bp_pin bp_sck_pin, bp_mosi_pin, bp_miso_pin;

// The bytes in a string. Its buffer has one more, which is always 0.
extern const size_t bp_string_size;

// What the program can reach. A run-time error needs none of these to be set.
extern const bool bp_uses_output;
extern const bool bp_uses_input;
extern const bool bp_uses_adc;
// Or `micros`.
extern const bool bp_uses_millis;
// Or `delay micros`.
extern const bool bp_uses_delay;
extern const bool bp_uses_timers;
extern const bool bp_sleeps_deep;
extern const bool bp_uses_watchdog;
// Whether the program has `watchdog fired`.
extern const bool bp_asks_watchdog;
// Whether it has `adc reference`.
extern const bool bp_chooses_reference;
// Or `atomic` or `sleep`, which have handlers in mind.
extern const bool bp_uses_handlers;
// Whether a handler can print in the middle of other output.
extern const bool bp_handlers_print;
// Whether the program has an `extern` function.
extern const bool bp_calls_c;
// A bit for each line that `io on` can listen to, and for each output that
// `pwm write` can drive. devices.h explains the two.
extern const uint32_t bp_listened_lines;
extern const uint32_t bp_pwm_outputs;
// How many pins can pulse, how many further ports be open, and how many of
// those in software, at one time. biplanc cuts bp_pulse_trains, bp_uart_ports
// and bp_software_ports down to these.
extern const uint8_t bp_pulse_count, bp_uart_count, bp_software_count;
// The highest rate of a port in software.
extern const uint32_t bp_software_baud;
// A bit for each of the chip's UARTs that a port can have, and can receive by.
extern const uint8_t bp_uart_units, bp_uart_receivers;
// Whether any `pulse write` can be given a count.
extern const bool bp_counts_pulses;
// The number of the timer that `pulse write` has on an AVR.
extern const uint8_t bp_pulse_timer;

// The paths of the program's source files, by file number. Host only.
extern const char *const bp_file_names[];
// The lines that index a string, as site.h has them, and then a 0. Host only.
extern const uint32_t bp_string_index_sites[];

// Runs the main program from its start, and returns when that ends.
void bp_program(void);

#endif
