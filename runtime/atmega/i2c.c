// The I2C controller, which the data sheet calls TWI.

#include "avr/avr.h"
#include <util/twi.h>

INLINED void hal_i2c_open(uint32_t hz) {
  enum { FIXED_CYCLES = 16, SLOWEST = 3 };
  uint32_t cycles = (bp_clock_hz - 1) / hz + 1;
  uint32_t count = cycles > FIXED_CYCLES ? (cycles - FIXED_CYCLES + 1) / 2 : 0;
  uint8_t prescaler = 0;
  for (; count > UINT8_MAX && prescaler < SLOWEST; ++prescaler)
    count = (count + 3) / 4;
  TWSR = prescaler;
  TWBR = count < UINT8_MAX ? count : UINT8_MAX;
  hal_pin_open(bp_sda_pin, HAL_INPUT_PULLUP);
  hal_pin_open(bp_scl_pin, HAL_INPUT_PULLUP);
}

// Gives up after 30 ms or more, and turns the controller off to free the bus.
static bool await(uint8_t bit, uint8_t wanted) {
  for (uint16_t tries = bp_clock_hz / 320; --tries;) {
    clock_keep_up();
    if ((TWCR & bit) == wanted)
      return true;
  }
  TWCR = 0;
  return false;
}

// Gives the status after one step of a transfer.
static uint8_t step(uint8_t flags) {
  TWCR = _BV(TWINT) | _BV(TWEN) | flags;
  return await(_BV(TWINT), _BV(TWINT)) ? TW_STATUS : TW_BUS_ERROR;
}

__attribute__((noinline)) static void wait_half_a_bit(void) {
  spin(2 + (TWBR << 2 * (TWSR & 3)) / 4);
}

// As an open drain.
static INLINED void set_line(bp_pin pin, bool high) {
  if (!high)
    hal_pin_write(pin, false);
  hal_pin_open(pin, high ? HAL_INPUT_PULLUP : HAL_OUTPUT);
  wait_half_a_bit();
}

// A part that a reset left in the middle of a byte holds the data line until
// that is out. The controller would only wait, so the pins do the clocking.
static void free_the_bus(void) {
  enum { BITS_WITH_ACKNOWLEDGEMENT = 9 };
  hal_await_pull_up();
  for (uint8_t bit = 0;
       bit < BITS_WITH_ACKNOWLEDGEMENT && !hal_pin_read(bp_sda_pin); ++bit) {
    TWCR = 0;
    clock_keep_up();
    set_line(bp_scl_pin, false);
    set_line(bp_scl_pin, true);
  }
}

bool hal_i2c_begin(uint8_t address, bool reading) {
  // Only in the middle of a transfer is a step waiting to be followed up.
  if (bit_is_clear(TWCR, TWINT) || bit_is_clear(TWCR, TWEN))
    free_the_bus();
  uint8_t status = step(_BV(TWSTA));
  return (status == TW_START || status == TW_REP_START) &&
         hal_i2c_put(address << 1 | reading);
}

bool hal_i2c_put(uint8_t byte) {
  TWDR = byte;
  uint8_t status = step(0);
  return status == TW_MT_SLA_ACK || status == TW_MR_SLA_ACK ||
         status == TW_MT_DATA_ACK;
}

int16_t hal_i2c_get(bool is_last) {
  uint8_t status = step(is_last ? 0 : _BV(TWEA));
  return status == TW_MR_DATA_ACK || status == TW_MR_DATA_NACK ? TWDR : -1;
}

bool hal_i2c_end(void) {
  TWCR = _BV(TWINT) | _BV(TWEN) | _BV(TWSTO);
  await(_BV(TWSTO), 0);
  return true;
}
