// What eeprom[] needs of a chip that keeps it in flash.

#ifndef BIPLANC_RUNTIME_EEPROM_FLASH_H
#define BIPLANC_RUNTIME_EEPROM_FLASH_H

#include <stdint.h>

// Where the two banks start, and the size of each. biplanc sets these, as it
// does those of config.h.
extern const uint32_t bp_eeprom_start, bp_eeprom_bank_bytes;

// Where to read the banks, so as to see what has been written to them.
const volatile uint32_t *flash_pages(void);

// These are called with interrupts off, and return when the flash has finished.
void flash_erase_bank(uint32_t address);
// The word has to be erased, unless `value` is 0.
void flash_program(uint32_t address, uint32_t value);

#endif
