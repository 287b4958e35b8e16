// The EEPROM, in the file that `biplanc run` names if it names one.

#include "host/board/board.h"
#include <stdlib.h>

static FILE *kept_file(void) {
  static FILE *file;
  const char *path = file ? NULL : getenv("BIPLANC_EEPROM");
  if (path)
    file = fopen(path, "r+e");
  return file;
}

enum { EEPROM_SIZE = UINT16_MAX + 1, ERASED = 0xFF };

// Complemented, so that it starts erased.
static uint8_t eeprom[EEPROM_SIZE];

uint8_t hal_eeprom_read(uint16_t address) {
  FILE *file = kept_file();
  if (file && fseek(file, address, SEEK_SET) == 0)
    return getc(file);
  return eeprom[address] ^ ERASED;
}

void hal_eeprom_write(uint16_t address, uint8_t byte) {
  FILE *file = kept_file();
  eeprom[address] = byte ^ ERASED;
  if (file && fseek(file, address, SEEK_SET) == 0) {
    putc(byte, file);
    fflush(file);
  }
}
