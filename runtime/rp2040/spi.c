// SPI by the chip's controller, where one has the pins and can go so slowly.

#include "buses/software.h"
#include "rp2040/bus-registers.h"

// The controllers take turns every eight pins.
#define UNIT_OF(pin) ((pin) / 8 % 2)
#define UNIT UNIT_OF(bp_sck_pin)

// A bit lasts an even prescale of up to 254 cycles, times up to 256.
enum { LONGEST_BIT = 254 * 256 };

static bool is_too_slow;

static bool uses_controller(void) {
  return bp_miso_pin % 4 == 0 && bp_sck_pin % 4 == 2 && bp_mosi_pin % 4 == 3 &&
         UNIT_OF(bp_miso_pin) == UNIT && UNIT_OF(bp_mosi_pin) == UNIT &&
         !is_too_slow;
}

// Inlined so that a constant rate needs no division on the chip.
INLINED void hal_spi_open(uint32_t hz, uint8_t mode) {
  // This holds the clock at its idle level while the controller changes.
  software_spi_open(hz, mode);
  uint32_t cycles = (bp_clock_hz - 1) / hz + 1;
  is_too_slow = cycles > LONGEST_BIT;
  if (!uses_controller())
    return;
  uint32_t prescale = ((cycles - 1) / 512 + 1) * 2;
  reset_devices(RESET_SPI0 << UNIT);
  SPI_CPSR(UNIT) = prescale;
  SPI_CR0(UNIT) = (cycles - 1) / prescale << SPI_SCR_SHIFT |
                  (mode & 2 ? SPI_SPO : 0) | (mode & 1 ? SPI_SPH : 0) |
                  (8 - 1) << SPI_DSS_SHIFT;
  SPI_CR1(UNIT) = SPI_SSE;
}

uint8_t hal_spi_exchange(uint8_t byte) {
  if (!uses_controller())
    return software_spi_exchange(byte);
  // `io open` takes a pin away. A program that only sends may have made MISO an
  // output, and keeps it.
  GPIO_CTRL(bp_sck_pin) = FUNCTION_SPI;
  GPIO_CTRL(bp_mosi_pin) = FUNCTION_SPI;
  if (!(SIO_GPIO_OE >> bp_miso_pin & 1))
    GPIO_CTRL(bp_miso_pin) = FUNCTION_SPI;
  SPI_DR(UNIT) = byte;
  // The byte is in before the clock's last edge, which the select line has to
  // wait for.
  await_bits(&SPI_SR(UNIT), SPI_RNE | SPI_BSY, SPI_RNE, 4 * LONGEST_BIT);
  return SPI_DR(UNIT);
}
