// An SPI controller in software, which works on any three pins.

#include "buses/software.h"

static uint16_t half_bit_turns;
static bool idles_high;
static bool samples_on_second_edge;

INLINED void IN_SOFTWARE(spi_open)(uint32_t hz, uint8_t mode) {
  uint32_t turns = bp_clock_hz / 6 / hz + 1;
  half_bit_turns = turns < UINT16_MAX ? turns : UINT16_MAX;
  idles_high = mode & 2;
  samples_on_second_edge = mode & 1;
  hal_pin_write(bp_sck_pin, idles_high);
  hal_pin_open(bp_sck_pin, HAL_OUTPUT);
  hal_pin_open(bp_mosi_pin, HAL_OUTPUT);
  hal_pin_open(bp_miso_pin, HAL_INPUT_PULLUP);
}

uint8_t IN_SOFTWARE(spi_exchange)(uint8_t byte) {
  bool before_sample = idles_high != samples_on_second_edge;
  for (uint8_t bit = 0; bit < 8; ++bit) {
    hal_pin_write(bp_sck_pin, before_sample);
    hal_pin_write(bp_mosi_pin, byte & 0x80);
    spin(half_bit_turns);
    hal_pin_write(bp_sck_pin, !before_sample);
    byte = byte << 1 | hal_pin_read(bp_miso_pin);
    spin(half_bit_turns);
  }
  hal_pin_write(bp_sck_pin, idles_high);
  return byte;
}
