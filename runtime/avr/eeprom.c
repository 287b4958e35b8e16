// The EEPROM. A write goes on by itself for 3.4 ms, and the next access waits.

#include "avr/avr.h"

// Returns with interrupts off, since a handler may use the registers too.
static uint8_t select_byte(uint16_t address) {
  for (;;) {
    uint8_t before = interrupts_off();
    if (bit_is_clear(EECR, EEPE)) {
      EEAR = address;
      EECR = _BV(EERE);
      return before;
    }
    interrupts_restore(before);
    clock_keep_up();
  }
}

uint8_t hal_eeprom_read(uint16_t address) {
  uint8_t before = select_byte(address);
  uint8_t byte = EEDR;
  interrupts_restore(before);
  return byte;
}

void hal_eeprom_write(uint16_t address, uint8_t byte) {
  uint8_t before = select_byte(address);
  if (EEDR != byte) {
    EEDR = byte;
    // The second has to come within four cycles of the first.
    __asm__ volatile("sbi %0, %1\n sbi %0, %2" ::"I"(_SFR_IO_ADDR(EECR)),
                     "I"(EEMPE), "I"(EEPE));
  }
  interrupts_restore(before);
}
