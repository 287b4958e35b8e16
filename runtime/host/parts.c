// The simulated EEPROM, and the parts that the bench puts on the buses. They
// behave as those of lib/Bench/Parts.h.

#include "host/internal.h"

enum { EEPROM_SIZE = UINT16_MAX + 1, ERASED = 0xFF };

// Complemented, so that it starts erased.
static uint8_t eeprom[EEPROM_SIZE];

uint8_t hal_eeprom_read(uint16_t address) {
  FILE *file = the_bench()->eeprom;
  if (file && fseek(file, address, SEEK_SET) == 0)
    return getc(file);
  return eeprom[address] ^ ERASED;
}

void hal_eeprom_write(uint16_t address, uint8_t byte) {
  FILE *file = the_bench()->eeprom;
  eeprom[address] = byte ^ ERASED;
  if (file && fseek(file, address, SEEK_SET) == 0) {
    putc(byte, file);
    fflush(file);
  }
}

static bench_part *addressed;
static bool expects_pointer;

void hal_i2c_open(uint32_t hz) { (void)hz; }

bool hal_i2c_begin(uint8_t address, bool reading) {
  addressed = &the_bench()->parts[address];
  expects_pointer = !reading;
  return addressed->is_attached;
}

bool hal_i2c_put(uint8_t byte) {
  if (expects_pointer)
    addressed->pointer = byte;
  else
    addressed->registers[addressed->pointer++] = byte;
  expects_pointer = false;
  return true;
}

int16_t hal_i2c_get(bool is_last) {
  (void)is_last;
  return addressed->registers[addressed->pointer++];
}

bool hal_i2c_end(void) { return true; }

void hal_spi_open(uint32_t hz, uint8_t mode) {
  (void)hz;
  (void)mode;
}

uint8_t hal_spi_exchange(uint8_t byte) {
  static uint8_t held;
  uint8_t received = the_bench()->has_spi_part ? held : UINT8_MAX;
  held = byte;
  return received;
}
