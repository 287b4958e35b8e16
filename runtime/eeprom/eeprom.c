// eeprom[] in flash. Reads come from a copy in RAM, and each write adds a
// record to a log. When that is full, the bytes move to the other bank.
//
// Power may fail at any moment. test/Peripherals/Inputs/power_cuts.c tries
// each.

#include "devices.h"
#include "eeprom/flash.h"
#include "eeprom/layout.h"

// biplanc knows by this name that a program needs the banks.
eeprom_state hal_eeprom;

static uint32_t bank_words(void) { return bp_eeprom_bank_bytes / 4; }

static uint32_t address_of(uint32_t place) {
  return bp_eeprom_start + hal_eeprom.bank * bp_eeprom_bank_bytes + 4 * place;
}

static void put(uint32_t place, uint32_t value) {
  if (value != EEPROM_BLANK)
    flash_program(address_of(place), value);
}

__attribute__((noinline)) static void load(void) {
  eeprom_load(&hal_eeprom, flash_pages(), bank_words());
  // Or the optimiser might take the variable apart.
  __asm__ volatile("" ::"r"(&hal_eeprom) : "memory");
  hal_eeprom.is_loaded = true;
}

static void change_banks(void) {
  hal_eeprom.bank ^= 1;
  // An erase that is cut short could spoil the rest and spare the header.
  uint32_t magic =
      flash_pages()[hal_eeprom.bank * bank_words() + EEPROM_MAGIC_AT];
  if (magic && magic != EEPROM_BLANK)
    put(EEPROM_MAGIC_AT, 0);
  // Even a bank that reads as blank may be only half erased.
  flash_erase_bank(address_of(0));
  for (uint32_t at = 0; at < EEPROM_WORDS; ++at)
    put(EEPROM_SNAPSHOT_AT + at, hal_eeprom.words[at]);
  put(EEPROM_GENERATION_AT, ++hal_eeprom.generation);
  put(EEPROM_COMPLEMENT_AT, ~hal_eeprom.generation);
  put(EEPROM_MAGIC_AT, EEPROM_MAGIC);
  hal_eeprom.next = EEPROM_LOG_AT;
}

uint8_t hal_eeprom_read(uint16_t address) {
  uint8_t before = hal_hold();
  if (!hal_eeprom.is_loaded)
    load();
  uint8_t byte = eeprom_bytes(&hal_eeprom)[address];
  hal_release(before);
  return byte;
}

__attribute__((noinline)) void hal_eeprom_write(uint16_t address,
                                                uint8_t byte) {
  uint8_t before = hal_hold();
  if (hal_eeprom_read(address) != byte) {
    if (hal_eeprom.next == bank_words())
      change_banks();
    put(hal_eeprom.next++, eeprom_record(address, byte));
    eeprom_bytes(&hal_eeprom)[address] = byte;
  }
  hal_release(before);
}
