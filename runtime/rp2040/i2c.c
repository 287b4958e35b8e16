// I2C by the chip's controller, where one has the pins.
//
// The controller sends an address only with a byte, and a stop only if it is
// told of it with the last one. So each byte to be written is held until the
// next call, and a failure shows late. What it cannot do is left to software: a
// transfer with no bytes, a bus that is not free, and the slowest rates.

#include "buses/software.h"
#include "rp2040/bus-registers.h"

// The controllers take turns every two pins.
#define UNIT_OF(pin) ((pin) / 2 % 2)
#define UNIT UNIT_OF(bp_sda_pin)

enum { FASTEST_HZ = 1000000, LONGEST_BIT = 120000 };
enum { IDLE, BY_SOFTWARE, BY_CONTROLLER };

static uint32_t cycles_a_bit;

static struct {
  uint8_t state, address;
  bool has_commands, has_failed, is_holding;
  uint16_t held;
  // I2C_RESTART, if the next byte follows a repeated start.
  uint16_t restart;
} transfer;

static bool has_controller(void) {
  return bp_sda_pin % 2 == 0 && bp_scl_pin % 2 == 1 &&
         UNIT_OF(bp_scl_pin) == UNIT;
}

static bool uses_controller(void) {
  return has_controller() && transfer.state == BY_CONTROLLER;
}

static void give_pins_to(uint32_t function) {
  GPIO_CTRL(bp_sda_pin) = function;
  GPIO_CTRL(bp_scl_pin) = function;
}

// A reset also clears whatever the last transfer has left.
static void start_controller(void) {
  // The controller adds these to its counts, with its filter as at reset.
  enum { EXTRA_LOW = 1, EXTRA_HIGH = 14 };
  // This share meets the least low and high times at 100, 400 and 1,000 kHz.
  uint32_t low = cycles_a_bit * 543 / 1024;
  reset_devices(RESET_I2C0 << UNIT);
  give_pins_to(FUNCTION_I2C);
  I2C_CON(UNIT) =
      I2C_MASTER_MODE | I2C_SPEED_FAST | I2C_RESTART_EN | I2C_SLAVE_DISABLE;
  I2C_TAR(UNIT) = transfer.address;
  I2C_FS_SCL_LCNT(UNIT) = low - EXTRA_LOW;
  I2C_FS_SCL_HCNT(UNIT) = cycles_a_bit - low - EXTRA_HIGH;
  // Data stays for 300 ns after the clock falls.
  I2C_SDA_HOLD(UNIT) = bp_clock_hz / 3333333 + 1;
  I2C_ENABLE(UNIT) = I2C_ENABLE_ENABLED;
}

// A part may hold the clock low for 25 ms at a time. No wait spans more than
// four bytes, which bounds it even if the controller has hung.
static bool await(const volatile uint32_t *address, uint32_t bit) {
  enum { PATIENCE_US = 25000, LONGEST_US = 4 * 9 * PATIENCE_US };
  bool was_high = false;
  for (uint32_t us = 0, us_still = 0; !(*address & bit); ++us) {
    bool is_high = SIO_GPIO_IN >> bp_scl_pin & 1;
    us_still = is_high == was_high ? us_still + 1 : 0;
    was_high = is_high;
    if (us_still > PATIENCE_US || us > LONGEST_US)
      return false;
    // After an abort, only the stop is still to come.
    if (I2C_RAW_INTR_STAT(UNIT) & I2C_TX_ABRT && bit != I2C_STOP_DET)
      return true;
    spin(bp_clock_hz / 3000000 + 1);
  }
  return true;
}

static bool is_well(void) {
  return !transfer.has_failed && !(I2C_RAW_INTR_STAT(UNIT) & I2C_TX_ABRT);
}

static bool await_status(uint32_t bit) {
  if (is_well())
    transfer.has_failed = !await(&I2C_STATUS(UNIT), bit);
  return is_well();
}

// One command waits behind the one under way, which keeps the bus busy.
static bool command(uint32_t word) {
  if (!transfer.has_commands)
    start_controller();
  transfer.has_commands = true;
  if (!await_status(I2C_TFE))
    return false;
  I2C_DATA_CMD(UNIT) = word;
  return true;
}

static bool send_held(uint32_t stop) {
  bool was_holding = transfer.is_holding;
  transfer.is_holding = false;
  return !was_holding || command(transfer.held | stop);
}

static uint16_t take_restart(void) {
  uint16_t restart = transfer.restart;
  transfer.restart = 0;
  return restart;
}

INLINED void hal_i2c_open(uint32_t hz) {
  software_i2c_open(hz);
  cycles_a_bit = (bp_clock_hz - 1) / (hz < FASTEST_HZ ? hz : FASTEST_HZ) + 1;
}

// The controller can repeat a start only to the same part, after writing.
bool hal_i2c_begin(uint8_t address, bool reading) {
  if (uses_controller()) {
    if (transfer.is_holding)
      transfer.restart = I2C_RESTART;
    return true;
  }
  if (!has_controller() || transfer.state == BY_SOFTWARE ||
      cycles_a_bit > LONGEST_BIT || !hal_pin_read(bp_sda_pin) ||
      !hal_pin_read(bp_scl_pin)) {
    transfer.state = BY_SOFTWARE;
    return software_i2c_begin(address, reading);
  }
  transfer.state = BY_CONTROLLER;
  transfer.address = address;
  transfer.has_commands = transfer.has_failed = transfer.is_holding = false;
  transfer.restart = 0;
  return true;
}

bool hal_i2c_put(uint8_t byte) {
  if (!uses_controller())
    return software_i2c_put(byte);
  if (!send_held(0))
    return false;
  transfer.held = byte | take_restart();
  transfer.is_holding = true;
  return true;
}

int16_t hal_i2c_get(bool is_last) {
  if (!uses_controller())
    return software_i2c_get(is_last);
  if (!send_held(0) ||
      !command(I2C_CMD_READ | take_restart() | (is_last ? I2C_STOP : 0)) ||
      !await_status(I2C_RFNE))
    return -1;
  return I2C_DATA_CMD(UNIT) & 0xFF;
}

bool hal_i2c_end(void) {
  bool used_controller = uses_controller();
  transfer.state = IDLE;
  if (!used_controller)
    return software_i2c_end();
  send_held(I2C_STOP);
  if (!transfer.has_commands) {
    bool has_answered = software_i2c_begin(transfer.address, false);
    return software_i2c_end() && has_answered;
  }
  // The controller also sends a stop after a byte that is not acknowledged.
  if (!transfer.has_failed)
    transfer.has_failed = !await(&I2C_RAW_INTR_STAT(UNIT), I2C_STOP_DET);
  bool went_well = is_well();
  // This lets both lines go, even in the middle of a byte.
  hal_pin_open(bp_sda_pin, HAL_INPUT_PULLUP);
  hal_pin_open(bp_scl_pin, HAL_INPUT_PULLUP);
  // The bus stays free for half a bit.
  spin(cycles_a_bit / 4);
  return went_well;
}
