// Writing the flash. The processor stands still meanwhile.

#include "eeprom/flash.h"
#include "nrf51/nrf51.h"

#define NVMC_READY REGISTER(0x4001E400)
#define NVMC_CONFIG REGISTER(0x4001E504)
#define NVMC_ERASEPAGE REGISTER(0x4001E508)
enum { NVMC_REN, NVMC_WEN, NVMC_EEN };
enum { PAGE_BYTES = 1024 };

static void write_and_wait(volatile uint32_t *address, uint32_t value) {
  *address = value;
  while (!NVMC_READY)
    ;
}

const volatile uint32_t *flash_pages(void) {
  return &REGISTER(bp_eeprom_start);
}

void flash_erase_bank(uint32_t address) {
  write_and_wait(&NVMC_CONFIG, NVMC_EEN);
  for (uint32_t done = 0; done < bp_eeprom_bank_bytes; done += PAGE_BYTES)
    write_and_wait(&NVMC_ERASEPAGE, address + done);
  write_and_wait(&NVMC_CONFIG, NVMC_REN);
}

void flash_program(uint32_t address, uint32_t value) {
  write_and_wait(&NVMC_CONFIG, NVMC_WEN);
  write_and_wait(&REGISTER(address), value);
  write_and_wait(&NVMC_CONFIG, NVMC_REN);
}
