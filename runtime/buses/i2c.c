// An I2C controller in software, which works on any two pins.

#include "buses/software.h"

static uint16_t half_bit_turns;
// Something has held a line low for too long, and the transfer is abandoned.
static bool is_stuck;

// The bus has pull-ups, and nothing may drive it high.
static INLINED void set_line(bp_pin pin, bool high) {
  if (!high)
    hal_pin_write(pin, false);
  hal_pin_open(pin, high ? HAL_INPUT_PULLUP : HAL_OUTPUT);
}

static void set_data(bool high) {
  set_line(bp_sda_pin, high);
  spin(half_bit_turns);
}

static void lower_clock(void) { set_line(bp_scl_pin, false); }

// A part that needs time keeps the clock low.
static void raise_clock(void) {
  enum { TRIES_IN_25_MS = 250 };
  set_line(bp_scl_pin, true);
  for (uint8_t tries = TRIES_IN_25_MS; !is_stuck; is_stuck = !--tries) {
    hal_await_pull_up();
    if (hal_pin_read(bp_scl_pin)) {
      // The high half counts from when the part has let go.
      spin(half_bit_turns);
      return;
    }
    spin(bp_clock_hz / 30000);
  }
}

static bool exchange_bit(bool sent) {
  clock_keep_up();
  set_data(sent);
  raise_clock();
  bool seen = hal_pin_read(bp_sda_pin);
  lower_clock();
  return seen;
}

static uint8_t exchange_byte(uint8_t byte) {
  for (uint8_t bit = 0; bit < 8; ++bit)
    byte = byte << 1 | exchange_bit(byte & 0x80);
  return byte;
}

INLINED void IN_SOFTWARE(i2c_open)(uint32_t hz) {
  uint32_t turns = bp_clock_hz / 6 / hz + 1;
  half_bit_turns = turns < UINT16_MAX ? turns : UINT16_MAX;
  set_line(bp_sda_pin, true);
  set_line(bp_scl_pin, true);
}

bool IN_SOFTWARE(i2c_begin)(uint8_t address, bool reading) {
  is_stuck = false;
  set_data(true);
  raise_clock();
  // A part that a reset left in the middle of a byte lets go once that is out.
  for (uint8_t bit = 0; bit < 9 && !hal_pin_read(bp_sda_pin); ++bit) {
    lower_clock();
    spin(half_bit_turns);
    raise_clock();
  }
  is_stuck |= !hal_pin_read(bp_sda_pin);
  set_data(false);
  lower_clock();
  return IN_SOFTWARE(i2c_put)(address << 1 | reading);
}

bool IN_SOFTWARE(i2c_put)(uint8_t byte) {
  exchange_byte(byte);
  return !exchange_bit(true) && !is_stuck;
}

int16_t IN_SOFTWARE(i2c_get)(bool is_last) {
  uint8_t byte = exchange_byte(0xFF);
  exchange_bit(is_last);
  return is_stuck ? -1 : byte;
}

bool IN_SOFTWARE(i2c_end)(void) {
  set_data(false);
  raise_clock();
  set_data(true);
  return true;
}
