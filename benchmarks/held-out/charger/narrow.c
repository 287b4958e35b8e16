// charger.biplan with each variable in its smallest type.

#include "twin.h"

enum { NO_CELL = 0, TRICKLE = 1, BULK = 2, TOPPING = 3, FULL = 4, TOO_HOT = 5 };
enum {
  DEEP = 3000,
  FLOAT = 4200,
  TRICKLE_CURRENT = 100,
  BULK_CURRENT = 1000,
  END_CURRENT = 80
};

static uint8_t noise, duty, phase, steady;
static int16_t warmth, volts, cell, flow, amps, cells, overheats, stored, timer,
    fraction;
static int32_t delivered;

static void model_cell(void) {
  flow = duty * 20 - (cell - 2400);
  if (flow < 0 || cell == 0)
    flow = 0;
  stored += flow;
  while (stored >= 400) {
    stored -= 400;
    cell++;
  }
  if (flow > 800)
    warmth++;
  else if (warmth > 250)
    warmth -= 2;
}

static int16_t smooth(int16_t old, int16_t sample) {
  return old + ((sample - old) >> 1);
}

static uint8_t next_noise(void) {
  noise = (noise * 37 + 11) & 255;
  return noise;
}

static void set_phase(uint8_t new_phase) {
  phase = new_phase;
  timer = 0;
  steady = 0;
}

static void supervise(void) {
  timer++;
  if (warmth > 520 && phase != TOO_HOT) {
    overheats++;
    set_phase(TOO_HOT);
  }
  if (phase == NO_CELL) {
    if (timer == 10)
      cell = 2800 + next_noise() * 3;
    if (volts > 2500)
      set_phase(TRICKLE);
  } else if (phase == TRICKLE) {
    if (volts > DEEP)
      steady++;
    else
      steady = 0;
    if (steady >= 5)
      set_phase(BULK);
  } else if (phase == BULK) {
    if (volts >= FLOAT)
      set_phase(TOPPING);
  } else if (phase == TOPPING) {
    if (amps < END_CURRENT)
      steady++;
    else
      steady = 0;
    if (steady >= 8 || timer > 600)
      set_phase(FULL);
  } else if (phase == FULL) {
    if (timer > 30) {
      cells++;
      cell = 0;
      set_phase(NO_CELL);
    }
  } else if (warmth < 400) {
    set_phase(BULK);
  }
}

static void regulate(void) {
  int16_t limit = 0;
  if (phase == TRICKLE)
    limit = TRICKLE_CURRENT;
  if (phase == BULK || phase == TOPPING)
    limit = BULK_CURRENT;
  if (warmth > 480)
    limit -= (uint16_t)limit / 8;
  if (limit == 0) {
    duty = 0;
  } else if (volts > FLOAT || amps > limit + 20) {
    if (duty > 0)
      duty--;
  } else if (amps < limit - 200) {
    duty += 2;
  } else if (amps < limit - 20 && volts < FLOAT - 10) {
    duty++;
  }
  if (duty > 250)
    duty = 250;
}

static void count_charge(void) {
  fraction += amps;
  if (fraction >= 3600) {
    fraction -= 3600;
    delivered++;
  }
}

void kernel(void) {
  noise = console_read();
  uint16_t rounds = console_read_word();
  warmth = 250;
  for (uint16_t round = 0; round < rounds; ++round) {
    for (uint8_t tick = 0; tick < 100; ++tick) {
      model_cell();
      volts = smooth(volts, cell + (flow >> 3) + (next_noise() >> 6));
      amps = smooth(amps, flow);
      supervise();
      regulate();
      count_charge();
    }
  }
  print_line(delivered + (int32_t)cells * 1000 + overheats);
}
