// Writing the flash chip, by the commands that all of its kind have.
//
// Nothing can be fetched from it meanwhile. So that code is in RAM, with all
// that it calls and every constant that it reads, and interrupts are off.

#include "eeprom/flash.h"
#include "rp2040/rp2040.h"

#define SSI_CTRLR0 REGISTER(0x18000000)
#define SSI_SSIENR REGISTER(0x18000008)
#define SSI_SR REGISTER(0x18000028)
#define SSI_DR0 REGISTER(0x18000060)
enum { SSI_DFS_32_SHIFT = 16 };
enum { SSI_BUSY = 1 << 0, SSI_RFNE = 1 << 3 };

#define GPIO_QSPI_SS_CTRL REGISTER(0x4001800C)
enum { OUTOVER_NORMAL = 0, OUTOVER_LOW = 2 << 8, OUTOVER_HIGH = 3 << 8 };

enum {
  PAGE_PROGRAM = 2,
  READ_STATUS = 5,
  WRITE_ENABLE = 6,
  SECTOR_ERASE = 0x20
};
enum { STATUS_BUSY = 1 };
enum { XIP_NOCACHE_NOALLOC_BASE = 0x13000000, OFFSET_MASK = 0xFFFFFF };

// Left to the interface, the select line would rise between two bytes.
static inline INLINED void force_select(uint32_t level) {
  GPIO_QSPI_SS_CTRL = level;
  (void)GPIO_QSPI_SS_CTRL;
}

static inline INLINED uint8_t exchange(uint8_t byte) {
  SSI_DR0 = byte;
  while (!(SSI_SR & SSI_RFNE))
    ;
  return SSI_DR0;
}

static inline INLINED void begin_command(uint8_t command) {
  force_select(OUTOVER_LOW);
  exchange(command);
}

static inline INLINED void end_command(void) {
  while (SSI_SR & SSI_BUSY)
    ;
  force_select(OUTOVER_HIGH);
}

static inline INLINED void set_frames(uint32_t format) {
  SSI_SSIENR = 0;
  SSI_CTRLR0 = format;
  SSI_SSIENR = 1;
}

// Start-up copies this to RAM with the variables. boot2.c reads by a command
// that leaves the chip in no special mode, so there is none to leave.
__attribute__((noinline, section(".data.change_flash"))) static void
change_flash(uint8_t command, uint32_t address, uint32_t value) {
  while (SSI_SR & SSI_BUSY)
    ;
  uint32_t for_reading = SSI_CTRLR0;
  set_frames((8 - 1) << SSI_DFS_32_SHIFT);

  begin_command(WRITE_ENABLE);
  end_command();

  begin_command(command);
  for (int shift = 16; shift >= 0; shift -= 8)
    exchange(address >> shift);
  for (int shift = 0; command == PAGE_PROGRAM && shift < 32; shift += 8)
    exchange(value >> shift);
  end_command();

  begin_command(READ_STATUS);
  while (exchange(0) & STATUS_BUSY)
    ;
  end_command();

  force_select(OUTOVER_NORMAL);
  set_frames(for_reading);
}

// Past the cache, which knows nothing of the writes.
const volatile uint32_t *flash_pages(void) {
  return (const volatile uint32_t *)(XIP_NOCACHE_NOALLOC_BASE +
                                     (bp_eeprom_start & OFFSET_MASK));
}

// A bank is one sector.
void flash_erase_bank(uint32_t address) {
  change_flash(SECTOR_ERASE, address, 0);
}

void flash_program(uint32_t address, uint32_t value) {
  change_flash(PAGE_PROGRAM, address, value);
}
