// Writing the flash. The processor stalls meanwhile, as it fetches from there.

#include "eeprom/flash.h"
#include "stm32/stm32.h"

#define FLASH_KEYR (&FLASH_ACR)[1]
#define FLASH_SR (&FLASH_ACR)[3]
#define FLASH_CR (&FLASH_ACR)[4]
#define FLASH_KEY1 0x45670123UL
#define FLASH_KEY2 0xCDEF89ABUL

#ifdef BP_STM32F103
#define FLASH_AR (&FLASH_ACR)[5]
#define FLASH_LOCK 0x80UL
enum { FLASH_BSY = 1, FLASH_OUTCOMES = 0x34 };
enum { FLASH_PG = 1, FLASH_PER = 2, FLASH_STRT = 1 << 6 };
#else
#define FLASH_LOCK 0x80000000UL
enum { FLASH_BSY = 1 << 16, FLASH_OUTCOMES = 0xF3 };
enum { FLASH_PG = 1, FLASH_SER = 2, FLASH_SNB = 3, FLASH_STRT = 1 << 16 };
// This needs a supply of 2.7 V or more.
enum { FLASH_PSIZE_32 = 2 << 8 };
enum { FLASH_DCEN = 1 << 10, FLASH_DCRST = 1 << 12 };
#endif

static void await_flash(void) {
  // The write has to have arrived, and BSY rises a cycle after that.
  __asm__ volatile("dsb" ::: "memory");
  (void)FLASH_SR;
  while (FLASH_SR & FLASH_BSY)
    ;
}

static void begin(uint32_t operation) {
  // A bootloader or C may have left it unlocked, and the keys would then fault.
  FLASH_CR = FLASH_LOCK;
  FLASH_KEYR = FLASH_KEY1;
  FLASH_KEYR = FLASH_KEY2;
  FLASH_SR = FLASH_OUTCOMES;
  FLASH_CR = operation;
}

static void finish(void) {
  await_flash();
  FLASH_CR = FLASH_LOCK;
#ifndef BP_STM32F103
  // The data cache may hold what was there before.
  uint32_t access = FLASH_ACR;
  FLASH_ACR = access & ~FLASH_DCEN;
  FLASH_ACR = (access & ~FLASH_DCEN) | FLASH_DCRST;
  FLASH_ACR = access & ~FLASH_DCEN;
  FLASH_ACR = access;
#endif
}

const volatile uint32_t *flash_pages(void) {
  return &REGISTER(bp_eeprom_start);
}

#ifdef BP_STM32F103

// The larger chips have pages of twice this size, which are erased twice.
void flash_erase_bank(uint32_t address) {
  enum { PAGE_BYTES = 1024 };
  for (uint32_t done = 0; done < bp_eeprom_bank_bytes; done += PAGE_BYTES) {
    begin(FLASH_PER);
    FLASH_AR = address + done;
    FLASH_CR = FLASH_PER | FLASH_STRT;
    finish();
  }
}

void flash_program(uint32_t address, uint32_t value) {
  volatile uint16_t *halves = (volatile uint16_t *)address;
  begin(FLASH_PG);
  halves[0] = value;
  await_flash();
  halves[1] = value >> 16;
  finish();
}

#else

// A bank is one of the sectors of 128 KB. Five smaller ones fill the first 128.
void flash_erase_bank(uint32_t address) {
  enum { FLASH_BASE = 0x08000000, SECTOR_BYTES = 128 << 10 };
  uint32_t sector = 4 + (address - FLASH_BASE) / SECTOR_BYTES;
  uint32_t operation = FLASH_PSIZE_32 | sector << FLASH_SNB | FLASH_SER;
  begin(operation);
  FLASH_CR = operation | FLASH_STRT;
  finish();
}

void flash_program(uint32_t address, uint32_t value) {
  begin(FLASH_PSIZE_32 | FLASH_PG);
  REGISTER(address) = value;
  finish();
}

#endif
