// How eeprom[] lies in flash, and how it is read from there.
//
// This is a stored format, which docs/eeprom.md describes: pages that one
// release has written have to be read by every later one. biplanc includes this
// too, for `run --eeprom`.

#ifndef BIPLANC_RUNTIME_EEPROM_LAYOUT_H
#define BIPLANC_RUNTIME_EEPROM_LAYOUT_H

// NOLINTBEGIN: it is C, which C++ reads too.
#include <stdbool.h>
#include <stdint.h>

#define EEPROM_BLANK UINT32_MAX
// "BPE", and then the version.
#define EEPROM_MAGIC 0x01455042U

enum { EEPROM_BYTES = 1024, EEPROM_WORDS = EEPROM_BYTES / 4 };

// There are two banks, and these are the places of the words in each.
enum {
  EEPROM_MAGIC_AT,
  EEPROM_GENERATION_AT,
  EEPROM_COMPLEMENT_AT,
  EEPROM_SNAPSHOT_AT,
  EEPROM_LOG_AT = EEPROM_SNAPSHOT_AT + EEPROM_WORDS,
};

typedef struct {
  // The bytes, the lowest of each word first.
  uint32_t words[EEPROM_WORDS];
  uint32_t generation;
  // The bank in use, and the place in it of the next record.
  uint32_t bank, next;
  bool is_loaded;
} eeprom_state;

static inline uint8_t *eeprom_bytes(eeprom_state *state) {
  return (uint8_t *)state->words;
}

// The top byte counts the zeros of the rest. A write that is cut short leaves
// only ones where zeros were meant, which makes the zeros fewer or their count
// larger. So no such word is a record.
static inline uint32_t eeprom_record(uint16_t address, uint8_t byte) {
  uint32_t record = (uint32_t)address << 8 | byte;
  for (uint32_t zeros = ~record & 0xFFFFFF; zeros; zeros &= zeros - 1)
    record += 1U << 24;
  return record;
}

// The place after a bank's last record, whole or not, or 0 if the bank does not
// count. It starts to with its first record, which is written after all else.
static inline uint32_t eeprom_log_end(const volatile uint32_t *bank,
                                      uint32_t bank_words) {
  if (bank[EEPROM_MAGIC_AT] != EEPROM_MAGIC ||
      bank[EEPROM_GENERATION_AT] != ~bank[EEPROM_COMPLEMENT_AT])
    return 0;
  for (uint32_t end = bank_words; end > EEPROM_LOG_AT; --end)
    if (bank[end - 1] != EEPROM_BLANK)
      return end;
  return 0;
}

static inline void eeprom_load(eeprom_state *state,
                               const volatile uint32_t *pages,
                               uint32_t bank_words) {
  const volatile uint32_t *newest = 0;
  // With no bank, it is as if the second were full.
  state->generation = 0;
  state->bank = 1;
  state->next = bank_words;
  for (uint32_t index = 0; index < 2; ++index, pages += bank_words) {
    uint32_t end = eeprom_log_end(pages, bank_words);
    if (!end || (newest && pages[EEPROM_GENERATION_AT] < state->generation))
      continue;
    newest = pages;
    state->generation = pages[EEPROM_GENERATION_AT];
    state->bank = index;
    state->next = end;
  }
  for (uint32_t at = 0; at < EEPROM_WORDS; ++at)
    state->words[at] = newest ? newest[EEPROM_SNAPSHOT_AT + at] : EEPROM_BLANK;
  for (uint32_t at = EEPROM_LOG_AT; newest && at < state->next; ++at) {
    uint32_t record = newest[at];
    uint16_t address = (uint16_t)(record >> 8);
    if (address < EEPROM_BYTES &&
        record == eeprom_record(address, (uint8_t)record))
      eeprom_bytes(state)[address] = (uint8_t)record;
  }
}
// NOLINTEND

#endif
