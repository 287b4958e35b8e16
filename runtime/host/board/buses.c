// I2C and SPI, whose bytes go to the bench whole.

#include "host/board/board.h"

static uint32_t i2c_hz = 100000, spi_hz = 1000000;

// With nothing on a bus, the result is `unanswered`.
static unsigned carry(char letter, uint8_t byte, uint64_t nanoseconds,
                      unsigned unanswered) {
  if (keeps_own_time())
    wait_for(1, nanoseconds);
  return has_bench() ? ask_bench(letter, byte) : unanswered;
}

static uint64_t i2c_byte_time(void) { return 9ULL * NS_PER_SECOND / i2c_hz; }

void hal_i2c_open(uint32_t hz) { i2c_hz = hz; }

bool hal_i2c_begin(uint8_t address, bool reading) {
  return carry('A', address << 1 | reading, i2c_byte_time(), false);
}

bool hal_i2c_put(uint8_t byte) {
  return carry('P', byte, i2c_byte_time(), false);
}

int16_t hal_i2c_get(bool is_last) {
  (void)is_last;
  return (int16_t)carry('G', 0, i2c_byte_time(), UINT8_MAX);
}

bool hal_i2c_end(void) {
  if (has_bench())
    link_send('e', nanoseconds_since_start(), 0, 0, 0);
  return true;
}

void hal_spi_open(uint32_t hz, uint8_t mode) {
  (void)mode;
  spi_hz = hz;
}

uint8_t hal_spi_exchange(uint8_t byte) {
  return carry('S', byte, 8ULL * NS_PER_SECOND / spi_hz, UINT8_MAX);
}
