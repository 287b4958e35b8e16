// What each chip family, and the host, provides to the portable core and to
// compiled programs.
//
// Start-up is the HAL's too: it prepares memory, starts the devices that
// config.h says are used, calls bp_program() and then hal_stop().
//
// No function here raises a run-time error. The program checks the operands
// first, or the result afterwards, since only it knows the line.

#ifndef BIPLANC_RUNTIME_HAL_H
#define BIPLANC_RUNTIME_HAL_H

#include "config.h"

// Defines the handler for a slot of the vector table. biplanc builds the table
// from the handlers that survive optimisation, and one survives only where a
// HAL_KEEP_HANDLER does: put that beside the code that enables the interrupt.
#define HAL_HANDLER_NAME(slot) __vector_##slot
#define HAL_KEEP_HANDLER(slot)                                                 \
  __asm__ volatile("" ::"i"(HAL_HANDLER_NAME(slot)))

// Ends the program once its output has left. A board idles with its pins held.
_Noreturn void hal_stop(void);

// Ends the program with an error of faults.def.
_Noreturn void hal_fault(uint8_t kind, uint8_t file, uint32_t line);

// Abandons the stack and runs bp_program() again. Devices carry on.
_Noreturn void hal_restart(void);

// Whether less than bp_stack_reserve bytes of stack are left. That is an
// absolute symbol, which biplanc sets when it links. By HAL_CHECKS_STACK it
// finds the functions that this has been inlined into.
#define HAL_CHECKS_STACK() __asm__ volatile("/* hal_checks_stack */")
bool hal_stack_exhausted(void);

void hal_console_write(uint8_t byte);
bool hal_console_available(void);
// The next byte, or -1 if none is waiting.
int16_t hal_console_poll(void);
// Waits for the next byte. Only the host's input can end, which gives -1.
int16_t hal_console_read(void);

// Gives 1, or -1 on failure. A board ignores the name, which is then null, and
// sets its console's rate.
int8_t hal_serial_open(const char *name, uint32_t baud);
void hal_serial_close(void);

enum { HAL_INPUT, HAL_OUTPUT, HAL_INPUT_PULLUP, HAL_INPUT_PULLDOWN };
void hal_pin_open(bp_pin pin, uint8_t mode);
// Waits as long as a pull-up takes to lift a pin that nothing else is on.
void hal_await_pull_up(void);
void hal_pin_write(bp_pin pin, bool high);
bool hal_pin_read(bp_pin pin);

// From 0 to 1023, for ground to the reference, which starts as the supply.
uint16_t hal_adc_read(uint8_t channel);
enum { HAL_SUPPLY, HAL_INTERNAL, HAL_EXTERNAL };
void hal_adc_reference(uint8_t reference);

bp_uint hal_millis(void);
// Waits for `ms` milliseconds, which is at least 1.
void hal_delay(bp_uint ms);

// The seed of a program that gives none: a constant, except on the host.
uint32_t hal_default_seed(void);

#endif
