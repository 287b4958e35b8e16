// dial.biplan with every variable 32 bits wide.

#include "twin.h"

enum { LAMPS = 3, BRIGHTEST = 1000 };

static const int32_t moves[] FLASH = {0, 1, -1, 0,  -1, 0,  0, 1,
                                      1, 0, 0,  -1, 0,  -1, 1, 0};
static int32_t goal[LAMPS];
static int32_t level[LAMPS];
static int32_t noise, glow, detents, pause, pushed, edges_left, clockwise,
    slowness, pin_a, pin_b, since_detent, last_pins, quarters, last_way, chosen,
    down_for;

static int32_t next_noise(void) {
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

static int32_t constrain(int32_t value, int32_t low, int32_t high) {
  if (value < low)
    return low;
  if (value > high)
    return high;
  return value;
}

static void turn(int32_t way) {
  int32_t stride = 2;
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
  int32_t pins = pin_a * 2 + pin_b;
  if (pins == last_pins)
    return;
  quarters += FLASH_I32(moves[last_pins * 4 + pins]);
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

static void fade(int32_t which) {
  int32_t gap = goal[which] - level[which];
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
  glow += level[which] / 4;
}

void kernel(void) {
  int32_t divider = 0;
  noise = console_read();
  int32_t rounds = console_read_word();
  for (int32_t round = 0; round < rounds; ++round) {
    for (int32_t poll = 0; poll < 100; ++poll) {
      move_hand();
      poll_encoder();
      poll_switch();
      divider++;
      if (divider >= 4) {
        divider = 0;
        for (int32_t lamp = 0; lamp < LAMPS; ++lamp)
          fade(lamp);
      }
    }
  }
  print_line(glow + detents);
}
