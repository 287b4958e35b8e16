// What the program does to its pins.

#include "host/board/board.h"

static bool is_opened[PINS];

static void follow_bench(void) {
  if (keeps_own_time() || bp_pulse_count || bench_wake_time() != UINT64_MAX)
    hal_expect_handlers();
}

static void set_duty(bp_pin pin, uint8_t duty) {
  set_duty_at(pin, duty, has_bench() ? nanoseconds_since_start() : 0);
}

void hal_pwm_write(bp_pin pin, uint8_t output, uint8_t duty) {
  (void)output;
  follow_bench();
  set_input(pin, false);
  set_duty(pin, duty);
}

void hal_pwm_stop(bp_pin pin, uint8_t output) {
  (void)pin;
  (void)output;
}

// Unlike a board's, a pin that has not been opened drives what is written.
void hal_pin_write(bp_pin pin, bool high) {
  follow_bench();
  if (!is_opened[pin])
    set_input(pin, false);
  set_duty(pin, high ? FULL_DUTY : 0);
}

void hal_await_pull_up(void) {}

void hal_pin_open(bp_pin pin, uint8_t mode) {
  follow_bench();
  bool high =
      mode == HAL_OUTPUT ? written_level(pin) : mode == HAL_INPUT_PULLUP;
  is_opened[pin] = true;
  set_input(pin, mode != HAL_OUTPUT);
  set_duty(pin, high ? FULL_DUTY : 0);
}

bool hal_pin_read(bp_pin pin) {
  follow_bench();
  return quick_read(pin);
}

// The bench gives readings, and not voltages.
void hal_adc_reference(uint8_t reference) { (void)reference; }

uint16_t hal_adc_read(uint8_t channel) {
  follow_bench();
  return analog_reading(channel);
}
