// morse.biplan with every variable 32 bits wide.

#include "twin.h"

enum { LINE = 20 };

static const uint8_t codes[] FLASH = {5,  24, 26, 12, 2,  18, 14, 16, 4,
                                      23, 13, 20, 7,  6,  15, 22, 29, 10,
                                      8,  3,  9,  17, 11, 25, 27, 28};
static uint8_t line[LINE];
static int32_t noise, unit, dot, symbol, key_down, copied, garbled, code, marks,
    letters, wait, heard, length, in_word, used;

static int32_t next_noise(void) {
  noise = (noise * 37 + 11) & 255;
  return noise;
}

static void next_word(void) {
  letters = 2 + next_noise() / 64;
  if (next_noise() < 128) {
    if (unit < 5)
      unit++;
  } else if (unit > 3) {
    unit--;
  }
}

static void load_letter(void) {
  code = FLASH_U8(codes[next_noise() % 26]);
  marks = 0;
  int32_t rest = code;
  while (rest > 1) {
    rest = rest / 2;
    marks++;
  }
}

static void send(void) {
  wait--;
  if (wait > 0)
    return;
  if (key_down) {
    key_down = false;
    wait = unit;
    if (marks == 0) {
      wait = unit * 3;
      letters--;
      if (letters <= 0) {
        wait = unit * 7;
        next_word();
      }
    }
  } else {
    if (marks == 0)
      load_letter();
    marks--;
    key_down = true;
    if ((code >> marks) & 1)
      wait = unit * 3;
    else
      wait = unit;
    if (next_noise() > 220)
      wait++;
  }
}

static void end_mark(void) {
  if (symbol < 64)
    symbol = symbol * 2;
  if (length > dot * 2) {
    symbol++;
    if (length > dot * 4)
      dot += 4;
  } else {
    dot = (dot * 3 + length) / 4;
  }
}

static void append(int32_t letter) {
  line[used] = letter;
  used++;
  if (used == LINE || (letter == ' ' && used > 14)) {
    for (int32_t i = 0; i < used; ++i)
      copied += line[i];
    used = 0;
  }
}

static void end_letter(void) {
  int32_t letter = '?';
  for (int32_t i = 0; i < (int32_t)sizeof codes; ++i) {
    if (FLASH_U8(codes[i]) == symbol) {
      letter = 'A' + i;
      break;
    }
  }
  if (letter == '?')
    garbled++;
  append(letter);
  symbol = 1;
  in_word = true;
}

static void listen(int32_t tone) {
  if (tone != heard) {
    if (heard)
      end_mark();
    heard = tone;
    length = 0;
  }
  length += 16;
  if (tone)
    return;
  if (symbol > 1 && length > dot * 2) {
    end_letter();
  } else if (in_word && length > dot * 5) {
    in_word = false;
    append(' ');
  }
}

void kernel(void) {
  noise = console_read();
  int32_t rounds = console_read_word();
  unit = 3;
  dot = 48;
  symbol = 1;
  for (int32_t round = 0; round < rounds; ++round) {
    for (int32_t tick = 0; tick < 200; ++tick) {
      send();
      listen(key_down);
    }
  }
  print_line(copied + garbled * 1000 + dot);
}
