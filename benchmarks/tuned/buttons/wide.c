// buttons.biplan with every variable 32 bits wide.

#include "twin.h"

enum { BUTTONS = 4, SETTLE = 4, LONG_PRESS = 60, REPEAT = 10, DOUBLE_GAP = 25 };
enum { UP = 0, DOWN = 1, POWER = 2, SCENE = 3 };

static int32_t finger[BUTTONS];
static int32_t finger_time[BUTTONS];
static int32_t bounce[BUTTONS];
static int32_t stable[BUTTONS];
static int32_t unsettled[BUTTONS];
static int32_t held[BUTTONS];
static int32_t gap[BUTTONS];
static int32_t noise, brightness, lamp_on, scene, clicks, saved;

static void on_double_click(int32_t key) {
  if (key == UP)
    brightness = 100;
  if (key == DOWN)
    brightness = 5;
  if (key == SCENE)
    scene = 0;
}

static void debounce(int32_t key, int32_t level) {
  if (level == stable[key]) {
    unsettled[key] = 0;
    return;
  }
  unsettled[key]++;
  if (unsettled[key] < SETTLE)
    return;
  unsettled[key] = 0;
  stable[key] = level;
  if (level) {
    held[key] = 0;
  } else if (held[key] < LONG_PRESS) {
    if (gap[key] > 0) {
      gap[key] = 0;
      on_double_click(key);
    } else {
      gap[key] = DOUBLE_GAP;
    }
  }
}

static int32_t next_noise(void) {
  noise = (noise * 37 + 11) & 255;
  return noise;
}

static int32_t read_contact(int32_t key) {
  if (finger_time[key] > 0) {
    finger_time[key]--;
  } else {
    finger[key] = !finger[key];
    finger_time[key] = next_noise() / 2 + 8;
    bounce[key] = 5;
  }
  if (bounce[key] > 0) {
    bounce[key]--;
    return next_noise() > 127;
  }
  return finger[key];
}

static void on_long_press(int32_t key) {
  if (key == POWER)
    lamp_on = true;
  if (key == SCENE)
    saved = brightness;
  if (key == UP && saved > brightness)
    brightness = saved;
}

static void on_click(int32_t key) {
  clicks++;
  switch (key) {
  case UP:
    if (brightness < 100)
      brightness += 5;
    break;
  case DOWN:
    if (brightness > 5)
      brightness -= 5;
    break;
  case POWER:
    lamp_on = !lamp_on;
    break;
  default:
    scene++;
    if (scene > 5)
      scene = 0;
    break;
  }
}

static void time_button(int32_t key) {
  if (stable[key]) {
    if (held[key] < 200)
      ++held[key];
    if (held[key] == LONG_PRESS)
      on_long_press(key);
    if (held[key] == LONG_PRESS + REPEAT) {
      held[key] = LONG_PRESS;
      if (key == UP || key == DOWN)
        on_click(key);
    }
  } else if (gap[key] > 0) {
    gap[key]--;
    if (gap[key] == 0)
      on_click(key);
  }
}

void kernel(void) {
  int32_t energy = 0;
  noise = console_read();
  int32_t rounds = console_read_word();
  brightness = 50;
  for (int32_t round = 0; round < rounds; ++round) {
    for (int32_t scan = 0; scan < 100; ++scan) {
      for (int32_t key = 0; key < BUTTONS; ++key) {
        debounce(key, read_contact(key));
        time_button(key);
      }
    }
    if (lamp_on)
      energy += brightness + scene;
  }
  print_line(energy + clicks);
}
