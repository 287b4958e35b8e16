// menu.biplan with every variable 32 bits wide.

#include "twin.h"

enum { COLUMNS = 16, CELLS = 32, LABEL = 6, TIMEOUT = 30 };
enum { KEY_NONE = 0, KEY_UP = 1, KEY_DOWN = 2, KEY_SELECT = 3, KEY_BACK = 4 };
enum { HOME = 0, LIST = 1, EDIT = 2, CONFIRM = 3, MESSAGE = 4 };
enum {
  SOAK = 0,
  PEAK = 1,
  HOLD = 2,
  OFFSET = 3,
  FAN = 4,
  BEEP = 5,
  UNITS = 6,
  START = 7,
  RESET = 8,
  ITEMS = 9
};
enum {
  TEXT_SURE = 9,
  TEXT_SAVED = 10,
  TEXT_READY = 11,
  TEXT_HEAT = 12,
  TEXT_COOL = 13,
  TEXT_ON = 14,
  TEXT_OFF = 15,
  TEXT_BUSY = 16
};
enum { RESTING = 0, SOAKING = 1, RISING = 2, HOLDING = 3, COOLING = 4 };

static const uint8_t labels[] FLASH = {
    'S', 'o', 'a', 'k', 0,   0,   'P', 'e', 'a', 'k', 0,   0,   'H', 'o', 'l',
    'd', 0,   0,   'O', 'f', 'f', 's', 'e', 't', 'F', 'a', 'n', 0,   0,   0,
    'B', 'e', 'e', 'p', 0,   0,   'U', 'n', 'i', 't', 's', 0,   'S', 't', 'a',
    'r', 't', 0,   'R', 'e', 's', 'e', 't', 0,   'S', 'u', 'r', 'e', '?', 0,
    'S', 'a', 'v', 'e', 'd', 0,   'R', 'e', 'a', 'd', 'y', 0,   'H', 'e', 'a',
    't', 0,   0,   'C', 'o', 'o', 'l', 0,   0,   'o', 'n', 0,   0,   0,   0,
    'o', 'f', 'f', 0,   0,   0,   'B', 'u', 's', 'y', 0,   0};
static const int32_t lowest[] FLASH = {100, 180, 5, -20, 0, 0, 0};
static const int32_t highest[] FLASH = {180, 280, 90, 20, 100, 1, 1};
static const int32_t steps[] FLASH = {5, 5, 1, 1, 10, 1, 1};
static const int32_t defaults[] FLASH = {150, 230, 20, 0, 50, 1, 0};
static int32_t settings[7];
static uint8_t frame[CELLS];
static uint8_t shown[CELLS];
static int32_t noise, oven, dirty, bus, beeps, saves, batches, away, screen,
    message, message_time, idle, last_key, stage, item, top, answer, edited,
    streak, blink, hold_left, column, row, address;

static void load_defaults(void) {
  for (int32_t i = 0; i < 7; ++i)
    settings[i] = FLASH_I32(defaults[i]);
}

static int32_t next_noise(void) {
  noise = (noise * 37 + 11) & 255;
  return noise;
}

static int32_t read_key(void) {
  if (away > 0) {
    away--;
    return KEY_NONE;
  }
  int32_t roll = next_noise();
  if (roll < 25)
    return KEY_UP;
  if (roll < 85)
    return KEY_DOWN;
  if (roll < 120)
    return KEY_SELECT;
  if (roll < 128)
    return KEY_BACK;
  if (roll == 200)
    away = 41;
  return KEY_NONE;
}

static void beep(void) {
  if (settings[BEEP])
    beeps++;
}

static void go_to(int32_t new_screen) {
  screen = new_screen;
  dirty = true;
}

static void key_at_home(int32_t pressed) {
  if (pressed == KEY_SELECT) {
    go_to(LIST);
  } else if (pressed == KEY_BACK && stage != RESTING) {
    stage = COOLING;
    dirty = true;
  }
}

static void show_message(int32_t text) {
  message = text;
  message_time = 4;
  go_to(MESSAGE);
}

static void open_item(void) {
  if (item == START || item == RESET) {
    answer = false;
    go_to(CONFIRM);
  } else if (stage != RESTING && item <= HOLD) {
    show_message(TEXT_BUSY);
  } else {
    edited = settings[item];
    streak = 0;
    go_to(EDIT);
  }
}

static void key_in_list(int32_t pressed) {
  switch (pressed) {
  case KEY_UP:
    item--;
    if (item < 0)
      item = ITEMS - 1;
    break;
  case KEY_DOWN:
    item++;
    if (item >= ITEMS)
      item = 0;
    break;
  case KEY_SELECT:
    open_item();
    break;
  default:
    go_to(HOME);
    break;
  }
  if (item < top)
    top = item;
  if (item > top + 1)
    top = item - 1;
  dirty = true;
}

static void save_setting(void) {
  if (edited == settings[item]) {
    go_to(LIST);
    return;
  }
  settings[item] = edited;
  if (settings[PEAK] < settings[SOAK] + 30)
    settings[PEAK] = settings[SOAK] + 30;
  saves++;
  show_message(TEXT_SAVED);
}

static void key_in_editor(int32_t pressed) {
  if (pressed == last_key)
    streak++;
  else
    streak = 0;
  int32_t change = FLASH_I32(steps[item]);
  if (streak > 2)
    change = change * 2;
  switch (pressed) {
  case KEY_UP:
    edited += change;
    if (edited > FLASH_I32(highest[item]))
      edited = FLASH_I32(highest[item]);
    break;
  case KEY_DOWN:
    edited -= change;
    if (edited < FLASH_I32(lowest[item]))
      edited = FLASH_I32(lowest[item]);
    break;
  case KEY_SELECT:
    save_setting();
    break;
  default:
    go_to(LIST);
    break;
  }
  dirty = true;
}

static void key_in_question(int32_t pressed) {
  if (pressed == KEY_UP || pressed == KEY_DOWN) {
    answer = !answer;
    dirty = true;
  } else if (pressed == KEY_BACK || !answer) {
    go_to(LIST);
  } else if (item == RESET) {
    load_defaults();
    show_message(TEXT_SAVED);
  } else {
    if (stage == RESTING)
      stage = SOAKING;
    go_to(HOME);
  }
}

static void handle_key(int32_t pressed) {
  idle = 0;
  beep();
  switch (screen) {
  case HOME:
    key_at_home(pressed);
    break;
  case LIST:
    key_in_list(pressed);
    break;
  case EDIT:
    key_in_editor(pressed);
    break;
  case CONFIRM:
    key_in_question(pressed);
    break;
  default:
    go_to(LIST);
    break;
  }
  last_key = pressed;
}

static void pass_time(void) {
  idle++;
  if (screen == MESSAGE) {
    message_time--;
    if (message_time <= 0)
      go_to(LIST);
  } else if (screen != HOME && idle > TIMEOUT) {
    go_to(HOME);
  } else if (screen == EDIT && idle % 4 == 0) {
    blink = !blink;
    dirty = true;
  }
}

static void run_oven(void) {
  if (stage == RESTING)
    return;
  int32_t reading = oven + settings[OFFSET];
  switch (stage) {
  case SOAKING:
    oven += 3;
    if (reading >= settings[SOAK])
      stage = RISING;
    break;
  case RISING:
    oven += 2;
    if (reading >= settings[PEAK]) {
      stage = HOLDING;
      hold_left = settings[HOLD];
    }
    break;
  case HOLDING:
    hold_left--;
    if (hold_left <= 0)
      stage = COOLING;
    break;
  default:
    oven -= 2;
    if (settings[FAN] >= 50)
      oven -= 2;
    if (oven < 40) {
      stage = RESTING;
      batches++;
      beep();
    }
    break;
  }
  if (screen == HOME)
    dirty = true;
}

static void move_to(int32_t new_column, int32_t new_row) {
  column = new_column;
  row = new_row;
}

static void put(int32_t c) {
  if (column < COLUMNS) {
    frame[row * COLUMNS + column] = c;
    column++;
  }
}

static void put_label(int32_t text) {
  for (int32_t i = 0; i < LABEL; ++i) {
    int32_t c = FLASH_U8(labels[text * LABEL + i]);
    if (c == 0)
      return;
    put(c);
  }
}

static void put_number(int32_t n) {
  if (n < 0) {
    put('-');
    n = -n;
  }
  if (n >= 100)
    put('0' + n / 100);
  if (n >= 10)
    put('0' + (n / 10) % 10);
  put('0' + n % 10);
}

static void put_degrees(int32_t celsius) {
  if (settings[UNITS]) {
    put_number(celsius * 9 / 5 + 32);
    put('F');
  } else {
    put_number(celsius);
    put('C');
  }
}

static void draw_home(void) {
  if (stage == RESTING)
    put_label(TEXT_READY);
  else if (stage == COOLING)
    put_label(TEXT_COOL);
  else
    put_label(TEXT_HEAT);
  move_to(10, 0);
  put_degrees(oven);
  move_to(0, 1);
  int32_t bar = oven;
  while (bar > 20) {
    put('#');
    bar -= 20;
  }
}

static void put_value(int32_t which, int32_t value) {
  if (which == SOAK || which == PEAK) {
    put_degrees(value);
  } else if (which == BEEP) {
    if (value)
      put_label(TEXT_ON);
    else
      put_label(TEXT_OFF);
  } else if (which == UNITS) {
    if (value)
      put('F');
    else
      put('C');
  } else {
    if (which == OFFSET && value > 0)
      put('+');
    put_number(value);
    if (which == HOLD)
      put('s');
    if (which == FAN)
      put('%');
  }
}

static void draw_list(void) {
  for (int32_t line = 0; line < 2; ++line) {
    int32_t which = top + line;
    move_to(0, line);
    if (which == item)
      put('>');
    else
      put(' ');
    put_label(which);
    if (which < START) {
      move_to(10, line);
      put_value(which, settings[which]);
    }
  }
}

static void draw_editor(void) {
  put_label(item);
  move_to(4, 1);
  if (blink)
    put('[');
  else
    put(' ');
  put_value(item, edited);
  if (blink)
    put(']');
}

static void draw_question(void) {
  put_label(item);
  put(' ');
  put_label(TEXT_SURE);
  move_to(6, 1);
  if (answer)
    put('Y');
  else
    put('N');
}

static void draw(void) {
  for (int32_t i = 0; i < CELLS; ++i)
    frame[i] = ' ';
  move_to(0, 0);
  switch (screen) {
  case HOME:
    draw_home();
    break;
  case LIST:
    draw_list();
    break;
  case EDIT:
    draw_editor();
    break;
  case CONFIRM:
    draw_question();
    break;
  default:
    put_label(message);
    break;
  }
}

static void refresh(void) {
  for (int32_t i = 0; i < CELLS; ++i) {
    if (frame[i] != shown[i]) {
      if (address != i || i == COLUMNS)
        bus += 128 + i;
      bus += frame[i];
      shown[i] = frame[i];
      address = i + 1;
    }
  }
}

void kernel(void) {
  noise = console_read();
  int32_t rounds = console_read_word();
  load_defaults();
  oven = 22;
  dirty = true;
  for (int32_t round = 0; round < rounds; ++round) {
    for (int32_t tick = 0; tick < 20; ++tick) {
      int32_t key = read_key();
      if (key != KEY_NONE)
        handle_key(key);
      else
        pass_time();
      run_oven();
      if (dirty) {
        draw();
        refresh();
        dirty = false;
      }
    }
  }
  print_line(bus + beeps * 3 + saves * 100 + batches);
}
