// thermostat.biplan with each variable in its smallest type.

#include "twin.h"

enum { IDLE = 0, HEATING = 1, COOLING = 2, PURGING = 3 };
enum { BAND = 40, LEAST_RUN = 5, LEAST_REST = 8, LONGEST_RUN = 90 };

static const uint8_t plan_hour[] FLASH = {0, 6, 9, 17, 22};
static const int16_t plan_target[] FLASH = {1600, 2100, 1800, 2150, 1700};
static int16_t samples[4];
static uint8_t noise, warming, hour, mode, slot;
static int16_t room, outside, sum, highest, lowest, temperature, target,
    in_mode;
static int32_t burned, starts;

static void simulate_room(void) {
  room += (outside - room) >> 8;
  if (mode == HEATING)
    room += 16;
  if (mode == COOLING)
    room -= 12;
}

static uint8_t next_noise(void) {
  noise = (noise * 37 + 11) & 255;
  return noise;
}

static void measure(void) {
  int16_t reading = room + (next_noise() >> 4) - 8;
  sum += reading - samples[slot];
  samples[slot] = reading;
  slot++;
  if (slot == 4)
    slot = 0;
  temperature = (uint16_t)sum / 4;
  if (temperature > highest)
    highest = temperature;
  if (lowest == 0 || temperature < lowest)
    lowest = temperature;
}

static void follow_plan(void) {
  for (uint8_t i = 0; i < 5; ++i) {
    if (hour >= FLASH_U8(plan_hour[i]))
      target = FLASH_I16(plan_target[i]);
  }
}

static void enter(uint8_t next_mode) {
  mode = next_mode;
  in_mode = 0;
  if (next_mode == HEATING || next_mode == COOLING)
    starts++;
}

static void control(void) {
  int16_t error = temperature - target;
  if (in_mode < 1000)
    in_mode++;
  switch (mode) {
  case IDLE:
    if (in_mode >= LEAST_REST) {
      if (error < -BAND)
        enter(HEATING);
      else if (error > BAND + 300)
        enter(COOLING);
    }
    break;
  case HEATING:
    burned += 3;
    if (in_mode >= LONGEST_RUN)
      enter(PURGING);
    else if (error > BAND && in_mode >= LEAST_RUN)
      enter(PURGING);
    break;
  case COOLING:
    burned += 2;
    if (error < 300 - BAND && in_mode >= LEAST_RUN)
      enter(IDLE);
    break;
  default:
    burned++;
    if (in_mode >= 2)
      enter(IDLE);
    break;
  }
}

static void change_weather(void) {
  if (warming)
    outside += 90;
  else
    outside -= 110;
  if (outside > 3200)
    warming = false;
  if (outside < -500)
    warming = true;
}

void kernel(void) {
  noise = console_read();
  uint16_t rounds = console_read_word();
  room = 1900;
  outside = 600;
  warming = true;
  for (uint8_t i = 0; i < 4; ++i)
    samples[i] = room;
  sum = room * 4;
  for (uint16_t round = 0; round < rounds; ++round) {
    for (uint8_t minute = 0; minute < 60; ++minute) {
      simulate_room();
      measure();
      follow_plan();
      control();
    }
    change_weather();
    hour++;
    if (hour == 24)
      hour = 0;
  }
  print_line(burned + starts * 100 + highest - lowest);
}
