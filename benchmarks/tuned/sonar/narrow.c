// sonar.biplan with each variable in its smallest type.

#include "twin.h"

enum { WINDOW = 5, HISTORY = 8, NO_ECHO = 4000 };

static int16_t window[WINDOW];
static int16_t sorted[WINDOW];
static int16_t history[HISTORY];
static uint8_t noise, zone, newest, filled, oldest, quiet;
static int8_t velocity;
static int16_t wall, distance, sum;
static int32_t beeps;

static uint8_t next_noise(void) {
  noise = (noise * 37 + 11) & 255;
  return noise;
}

static int16_t read_sonar(void) {
  wall += velocity;
  if (wall < 150)
    velocity = 23;
  if (wall > 2600)
    velocity = -11;
  uint8_t roll = next_noise();
  if (roll < 12)
    return NO_ECHO;
  if (roll > 240)
    return (uint16_t)wall / 2;
  return wall + (roll >> 3) - 16;
}

static int16_t average(int16_t sample) {
  sum = sum - history[oldest] + sample;
  history[oldest] = sample;
  oldest = (uint8_t)(oldest + 1) % HISTORY;
  return (uint16_t)sum / HISTORY;
}

static int16_t median(int16_t sample) {
  window[newest] = sample;
  newest++;
  if (newest >= WINDOW)
    newest = 0;
  if (filled < WINDOW)
    filled++;
  for (uint8_t i = 0; i < filled; ++i) {
    int16_t value = window[i];
    uint8_t j = i;
    while (j > 0 && sorted[j - 1] > value) {
      sorted[j] = sorted[j - 1];
      j--;
    }
    sorted[j] = value;
  }
  return sorted[filled / 2];
}

static void choose_zone(void) {
  if (zone < 1 && distance < 1500)
    zone = 1;
  if (zone < 2 && distance < 800)
    zone = 2;
  if (zone < 3 && distance < 300)
    zone = 3;
  if (zone > 2 && distance > 350)
    zone = 2;
  if (zone > 1 && distance > 870)
    zone = 1;
  if (zone > 0 && distance > 1600)
    zone = 0;
}

static void sound(void) {
  if (zone == 0) {
    quiet = 0;
    return;
  }
  uint8_t gap = 12;
  if (zone == 2)
    gap = 5;
  if (zone == 3)
    gap = 1;
  quiet++;
  if (quiet >= gap) {
    quiet = 0;
    beeps += zone;
  }
}

void kernel(void) {
  uint8_t misses = 0;
  int32_t log = 0;
  noise = console_read();
  uint16_t rounds = console_read_word();
  wall = 2500;
  velocity = -11;
  for (uint16_t round = 0; round < rounds; ++round) {
    for (uint8_t ping = 0; ping < 50; ++ping) {
      int16_t echo = read_sonar();
      if (echo >= NO_ECHO) {
        misses++;
        if (misses > 3)
          zone = 0;
      } else {
        misses = 0;
        distance = average(median(echo));
        choose_zone();
      }
      sound();
    }
    log += distance;
  }
  print_line(log + beeps);
}
