// Usage: power_cuts CHIP
//
// Runs the runtime's eeprom[] natively on a model of the chip's flash. Power is
// cut before, during and after each step of each write, and then again during
// the write that follows. Each byte has to be old or new, and stay as it is.

#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Here the chip is chosen at run time.
#define bp_eeprom_bank_bytes (*bank_bytes())
#include "eeprom/eeprom.c"

typedef struct {
  const char *name;
  uint32_t bank_bytes, page_bytes;
  // What is written in one step, and how often between erases.
  uint32_t unit_bytes, most_writes;
  // Whether a unit takes 0 however often it has been written, and nothing else.
  bool takes_only_zero;
} chip_rules;

static const chip_rules chips[] = {
    {"nrf51822", 2048, 1024, 4, 2, false},
    {"stm32f103", 2048, 1024, 2, 1, true},
    {"rp2040", 4096, 4096, 1, UINT8_MAX, false},
    {"stm32f405", 131072, 131072, 4, UINT8_MAX, false},
};
static const chip_rules *chip;

const uint32_t bp_eeprom_start = 0x20000;
const uint32_t *bank_bytes(void) { return &chip->bank_bytes; }

enum { MOST_BYTES = 2 * 131072, HALF_ERASED = UINT8_MAX };
static uint32_t flash_words[MOST_BYTES / 4];
static uint8_t *const flash = (uint8_t *)flash_words;
// For each unit, at its first byte.
static uint8_t writes[MOST_BYTES];
static unsigned erases[MOST_BYTES / 1024];

// What a cut does to the step that it falls in.
enum { NOTHING, ALL, ALL_BUT_A_BIT, ONE_BIT, SOME, ANY, ALL_BUT_HEADER, KINDS };
static long steps_to_cut = -1;
static int cut_kind;
static jmp_buf power_off;
static unsigned long cuts;
static int holds;

static void require(bool truth, const char *complaint) {
  if (truth)
    return;
  printf("%s, at cut %lu, of kind %d\n", complaint, cuts, cut_kind);
  exit(1);
}

static uint32_t chance(void) {
  static uint64_t state = 1;
  state = state * 6364136223846793005ULL + 1442695040888963407ULL;
  return state >> 32;
}

uint8_t hal_hold(void) { return holds++; }
void hal_release(uint8_t before) { holds = before; }
const volatile uint32_t *flash_pages(void) { return flash_words; }

static bool is_cut_now(uint32_t at) {
  require(holds, "interrupts are on");
  require(at < 2 * chip->bank_bytes, "a step is outside the banks");
  return steps_to_cut >= 0 && !steps_to_cut--;
}

static uint32_t one_of(uint32_t bits) {
  uint32_t bit = 0;
  while (bits && !(bit = bits & 1U << chance() % 32))
    ;
  return bit;
}

static void program_unit(uint32_t at, uint32_t value) {
  bool is_cut = is_cut_now(at);
  uint32_t mask = UINT32_MAX >> (32 - 8 * chip->unit_bytes), old = 0;
  value &= mask;
  memcpy(&old, flash + at, chip->unit_bytes);
  // A 0 is how a bank is given up, so it alone may go on a half-erased page.
  require(!value || (old == mask && !writes[at]), "a unit is not erased");
  require(writes[at] < chip->most_writes || writes[at] == HALF_ERASED ||
              (chip->takes_only_zero && !value),
          "a unit is written too often");
  uint32_t cleared = old & ~value;
  if (is_cut && cut_kind != ALL)
    cleared &= cut_kind == NOTHING         ? 0
               : cut_kind == ONE_BIT       ? one_of(cleared)
               : cut_kind == ALL_BUT_A_BIT ? ~one_of(cleared)
                                           : chance();
  old &= ~cleared;
  memcpy(flash + at, &old, chip->unit_bytes);
  // Nothing could know of a write that changed no bit, or avoid finishing a 0.
  if (cleared && (value || !old) && writes[at] != HALF_ERASED)
    ++writes[at];
  if (is_cut)
    longjmp(power_off, 1);
}

void flash_program(uint32_t address, uint32_t value) {
  require(address % 4 == 0, "a word is not aligned");
  for (uint32_t done = 0; done < 4; done += chip->unit_bytes)
    program_unit(address - bp_eeprom_start + done, value >> 8 * done);
}

// A chip clears every bit before it sets them, so they may go either way.
static void erase_in_part(uint32_t at) {
  uint32_t *words = flash_words + at / 4, count = chip->page_bytes / 4;
  memset(writes + at, HALF_ERASED, chip->page_bytes);
  if (cut_kind == ONE_BIT)
    words[chance() % EEPROM_SNAPSHOT_AT] ^= one_of(UINT32_MAX);
  for (uint32_t index = 0; index < count; ++index) {
    if (cut_kind == ALL || cut_kind == ALL_BUT_A_BIT)
      words[index] = UINT32_MAX;
    else if (cut_kind == SOME)
      words[index] |= chance() & chance() & chance();
    else if (cut_kind == ANY ||
             (cut_kind == ALL_BUT_HEADER && index >= EEPROM_SNAPSHOT_AT))
      words[index] = chance();
  }
  if (cut_kind == ALL_BUT_A_BIT)
    words[chance() % count] ^= one_of(UINT32_MAX);
}

void flash_erase_bank(uint32_t address) {
  uint32_t start = address - bp_eeprom_start;
  require(start % chip->bank_bytes == 0, "a bank is not aligned");
  for (uint32_t at = start; at < start + chip->bank_bytes;
       at += chip->page_bytes) {
    if (is_cut_now(at)) {
      erase_in_part(at);
      longjmp(power_off, 1);
    }
    memset(flash + at, 0xFF, chip->page_bytes);
    memset(writes + at, 0, chip->page_bytes);
    ++erases[at / chip->page_bytes];
  }
}

static uint8_t expected[EEPROM_BYTES];

static void power_on(void) {
  memset(&hal_eeprom, 0, sizeof hal_eeprom);
  steps_to_cut = -1;
  holds = 0;
}

static void check_all(void) {
  for (uint16_t address = 0; address < EEPROM_BYTES; ++address)
    require(hal_eeprom_read(address) == expected[address], "a byte is wrong");
  require(!holds, "interrupts are left off");
}

// Tells whether the write had so many steps.
static bool write_with_cut(uint16_t address, uint8_t byte, long step,
                           int kind) {
  steps_to_cut = step;
  cut_kind = kind;
  if (!setjmp(power_off)) {
    hal_eeprom_write(address, byte);
    steps_to_cut = -1;
    expected[address] = byte;
    return false;
  }
  ++cuts;
  power_on();
  if (hal_eeprom_read(address) == byte)
    expected[address] = byte;
  check_all();
  return true;
}

typedef struct {
  uint8_t flash[MOST_BYTES], writes[MOST_BYTES], expected[EEPROM_BYTES];
  eeprom_state state;
} moment;

static void save(moment *to) {
  memcpy(to->flash, flash, 2 * chip->bank_bytes);
  memcpy(to->writes, writes, 2 * chip->bank_bytes);
  memcpy(to->expected, expected, sizeof expected);
  to->state = hal_eeprom;
}

static void restore(const moment *from) {
  memcpy(flash, from->flash, 2 * chip->bank_bytes);
  memcpy(writes, from->writes, 2 * chip->bank_bytes);
  memcpy(expected, from->expected, sizeof expected);
  hal_eeprom = from->state;
}

static void write_another(long step, int kind) {
  uint16_t address = chance() % EEPROM_BYTES;
  write_with_cut(address, expected[address] + 1 + chance() % 255, step, kind);
}

// The first steps of a write give a bank up and erase it, or add a record.
static void cut_the_next_write(void) {
  static moment after_cut;
  save(&after_cut);
  for (long step = 0; step < 6; ++step) {
    for (int kind = 0; kind < KINDS; ++kind) {
      write_another(step, kind);
      restore(&after_cut);
    }
  }
}

// Bits that were half written may read as written at first, and later not.
static void fade_last_record(const moment *before, uint16_t address) {
  uint32_t place = hal_eeprom.bank * bank_words() + hal_eeprom.next - 1;
  bool is_new = hal_eeprom.generation != before->state.generation ||
                hal_eeprom.next != before->state.next;
  write_another(-1, NOTHING);
  power_on();
  check_all();
  if (!is_new || hal_eeprom.bank != place / bank_words() ||
      (uint16_t)(flash_words[place + 1] >> 8) == address)
    return;
  flash_words[place] = EEPROM_BLANK;
  expected[address] = before->expected[address];
  power_on();
  check_all();
}

static void cut_each_step(uint16_t address, uint8_t byte) {
  static moment before;
  save(&before);
  for (long step = 0;; ++step) {
    for (int kind = 0; kind < KINDS; ++kind) {
      if (!write_with_cut(address, byte, step, kind))
        return;
      // Where a bank is erased, and where it comes to count.
      uint32_t other = (before.state.bank ^ 1) * bank_words();
      if (before.state.next == bank_words() &&
          (step < 6 || flash_words[other + EEPROM_MAGIC_AT] != EEPROM_BLANK))
        cut_the_next_write();
      fade_last_record(&before, address);
      restore(&before);
    }
  }
}

static void check_records(void) {
  for (uint32_t data = 0; data < EEPROM_BYTES << 8; ++data) {
    uint32_t record = eeprom_record(data >> 8, data);
    for (int round = 0; round < 32; ++round) {
      uint32_t torn = record | 1U << round | (round % 2 ? chance() : 0);
      require(torn == record || torn != eeprom_record(torn >> 8, torn),
              "a torn record passes");
    }
  }
}

int main(int count, char **arguments) {
  for (size_t index = 0; index < sizeof chips / sizeof *chips; ++index)
    if (count == 2 && !strcmp(arguments[1], chips[index].name))
      chip = &chips[index];
  require(chip, "no such chip");
  check_records();

  // The pages start with what some other program has left there.
  for (uint32_t index = 0; index < 2 * bank_words(); ++index)
    flash_words[index] = chance();
  memset(expected, 0xFF, sizeof expected);
  check_all();

  uint32_t records = bank_words() - EEPROM_LOG_AT;
  for (uint32_t turn = 0; turn < 2 * records + 3; ++turn) {
    uint16_t address = chance() % EEPROM_BYTES;
    uint8_t byte = expected[address] + 1 + chance() % 255;
    // Of a very long log, only the two ends and a sample.
    if (records < 1000 || (turn + 3) % records < 6 || turn % 1000 == 0)
      cut_each_step(address, byte);
    else
      write_with_cut(address, byte, -1, NOTHING);
  }
  printf("%lu cuts\n", cuts);

  memset(erases, 0, sizeof erases);
  for (uint32_t turn = 0; turn < 20 * records; ++turn) {
    write_with_cut(7, expected[7] + 1, -1, NOTHING);
    require(!write_with_cut(7, expected[7], 0, NOTHING),
            "a byte that has its value is written again");
  }
  power_on();
  check_all();
  printf("%u writes of one byte; each page's erases:", 20 * records);
  for (uint32_t page = 0; page < 2 * chip->bank_bytes / chip->page_bytes;
       ++page)
    printf(" %u", erases[page]);
  printf("\n");
}
