// dial.biplan with each variable in its smallest type.

#include "twin.h"

enum { LAMPS = 3, BRIGHTEST = 1000 };

static const int8_t moves[] FLASH = {0, 1, -1, 0,  -1, 0,  0, 1,
                                     1, 0, 0,  -1, 0,  -1, 1, 0};
static int16_t goal[LAMPS];
static int16_t level[LAMPS];
static uint8_t noise, pause, pushed, edges_left, clockwise, slowness, pin_a,
    pin_b, since_detent, last_pins, chosen, down_for;
static int8_t quarters, last_way;
static int32_t glow, detents;

static uint8_t next_noise(void) {
  noise = (noise * 37 + 11) & 255;
  return noise;
}

static void move_hand(void) {
  if (pause > 0) {
    pause--;
    return;
  }
  pushed = false;
  if (edges_left == 0) {
    edges_left = 4 + next_noise() / 4;
    clockwise = next_noise() > 115;
    slowness = next_noise() / 64;
    pushed = next_noise() > 180;
    pause = 9;
    return;
  }
  edges_left--;
  pause = slowness;
  if ((pin_a == pin_b) == clockwise)
    pin_b = !pin_b;
  else
    pin_a = !pin_a;
}

static int16_t constrain(int16_t value, uint8_t low, int16_t high) {
  if (value < low)
    return low;
  if (value > high)
    return high;
  return value;
}

static void turn(int8_t way) {
  uint8_t stride = 2;
  if (way == last_way) {
    if (since_detent < 6)
      stride = 50;
    else if (since_detent < 10)
      stride = 20;
    else if (since_detent < 14)
      stride = 8;
  }
  last_way = way;
  since_detent = 0;
  detents++;
  goal[chosen] = constrain(goal[chosen] + way * stride, 0, BRIGHTEST);
}

static void poll_encoder(void) {
  if (since_detent < 250)
    since_detent++;
  uint8_t pins = pin_a * 2 + pin_b;
  if (pins == last_pins)
    return;
  quarters += (int8_t)FLASH_U8(moves[last_pins * 4 + pins]);
  last_pins = pins;
  if (quarters >= 4) {
    quarters = 0;
    turn(1);
  } else if (quarters <= -4) {
    quarters = 0;
    turn(-1);
  }
}

static void poll_switch(void) {
  if (pushed) {
    down_for++;
    if (down_for == 5) {
      chosen++;
      if (chosen == LAMPS)
        chosen = 0;
    }
  } else {
    down_for = 0;
  }
}

static void fade(uint8_t which) {
  int16_t gap = goal[which] - level[which];
  if (gap == 0)
    return;
  if (gap > 64)
    level[which] += 8;
  else if (gap > 0)
    level[which]++;
  else if (gap < -64)
    level[which] -= 8;
  else
    level[which]--;
  glow += (uint16_t)level[which] / 4;
}

void kernel(void) {
  uint8_t divider = 0;
  noise = console_read();
  uint16_t rounds = console_read_word();
  for (uint16_t round = 0; round < rounds; ++round) {
    for (uint8_t poll = 0; poll < 100; ++poll) {
      move_hand();
      poll_encoder();
      poll_switch();
      divider++;
      if (divider >= 4) {
        divider = 0;
        for (uint8_t lamp = 0; lamp < LAMPS; ++lamp)
          fade(lamp);
      }
    }
  }
  print_line(glow + detents);
}
