// Simulated pins. They read back what was written, unless the bench drives
// them.

#include "host/internal.h"
#include <inttypes.h>

enum { PINS = UINT8_MAX + 1, FULL_DUTY = UINT8_MAX };

static bool levels[PINS];
static bool is_driven[PINS];
static uint16_t voltages[PINS];

// The log's form is in lib/Bench/PinLog.h.
static void set_duty(bp_pin pin, uint8_t duty, uint64_t nanoseconds) {
  enum { MOST_LINES = 2000000 };
  static uint16_t logged[PINS];
  static unsigned lines;
  static uint64_t last_time;
  FILE *log = the_bench()->pin_log;
  if (log && logged[pin] != duty + 1 && lines <= MOST_LINES) {
    logged[pin] = duty + 1;
    ++lines;
    last_time = nanoseconds > last_time ? nanoseconds : last_time;
    fprintf(log, "%" PRIu64 " %u %u\n", last_time, pin, duty);
  }
  bool high = duty > FULL_DUTY / 2;
  if (levels[pin] != high) {
    levels[pin] = high;
    note_edge(pin, high);
  }
}

void apply_setting(const bench_setting *setting) {
  if (setting->is_analog) {
    voltages[setting->index] = setting->value;
    return;
  }
  is_driven[setting->index] = true;
  set_duty(setting->index, setting->value ? FULL_DUTY : 0,
           setting->us * NS_PER_US);
}

void write_pin_at(bp_pin pin, bool high, uint64_t nanoseconds) {
  if (!is_driven[pin])
    set_duty(pin, high ? FULL_DUTY : 0, nanoseconds);
}

static void follow_bench(void) {
  if (the_bench()->setting_count || bp_pulse_count)
    hal_expect_handlers();
}

void hal_pwm_write(bp_pin pin, uint8_t output, uint8_t duty) {
  (void)output;
  follow_bench();
  if (!is_driven[pin])
    set_duty(pin, duty, the_bench()->pin_log ? nanoseconds_since_start() : 0);
}

void hal_pwm_stop(bp_pin pin, uint8_t output) {
  (void)pin;
  (void)output;
}

void hal_pin_write(bp_pin pin, bool high) {
  hal_pwm_write(pin, pin, high ? FULL_DUTY : 0);
}

void hal_await_pull_up(void) {}

void hal_pin_open(bp_pin pin, uint8_t mode) {
  hal_pin_write(pin,
                mode == HAL_OUTPUT ? levels[pin] : mode == HAL_INPUT_PULLUP);
}

bool hal_pin_read(bp_pin pin) {
  follow_bench();
  return levels[pin];
}

quick_pin quick_pin_of(bp_pin pin) { return pin; }

bool quick_read(quick_pin pin) { return levels[pin]; }

// The bench gives readings, and not voltages.
void hal_adc_reference(uint8_t reference) { (void)reference; }

uint16_t hal_adc_read(uint8_t channel) {
  follow_bench();
  return voltages[channel];
}
