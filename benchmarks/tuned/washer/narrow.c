// washer.biplan with each variable in its smallest type.

#include "twin.h"

enum {
  STANDBY = 0,
  LOCKING = 1,
  FILLING = 2,
  HEATING = 3,
  WASHING = 4,
  DRAINING = 5,
  BALANCING = 6,
  SPINNING = 7,
  UNLOCKING = 8,
  PAUSED = 9,
  FAULT = 10
};
enum { NO_FAULT = 0, NO_WATER = 1, NO_HEAT = 2, BLOCKED = 3, OVERFLOW = 4 };
enum {
  BUTTON_NONE = 0,
  BUTTON_START = 1,
  BUTTON_PROGRAMME = 2,
  BUTTON_PAUSE = 3
};
enum {
  PROGRAMMES = 4,
  EMPTY = 20,
  BRIM = 900,
  TUMBLE_SPEED = 50,
  BALANCE_SPEED = 100,
  FILL_LIMIT = 150,
  HEAT_LIMIT = 400,
  DRAIN_LIMIT = 120
};

static const int16_t wash_heat[] FLASH = {300, 400, 600, 200};
static const int16_t wash_ticks[] FLASH = {120, 200, 300, 60};
static const int16_t wash_level[] FLASH = {420, 480, 520, 640};
static const uint8_t rinse_count[] FLASH = {2, 2, 3, 1};
static const int16_t spin_speed[] FLASH = {800, 1200, 1400, 400};
static int16_t fault_log[5];
static uint8_t noise, pressure, valve, pump, clogged, heater, lump, shake,
    state, programme, resume_state, fault, drum_step, rinses_left, rinsing,
    tries, locked, blink, panel;
static int8_t until_button;
static int16_t water_heat, loads, water, rpm, drive, level, wanted_rpm,
    time_left, top_speed;
static uint16_t now, entered, drum_changed, last_blink;
static int32_t energy, litres, flashes;

static void model_water(void) {
  if (valve) {
    water += pressure;
    litres++;
    if (water_heat > 150)
      water_heat -= 4;
  }
  if (pump && !clogged) {
    water -= 12;
    if (water < 0)
      water = 0;
  }
  if (heater) {
    water_heat += 3;
    energy += 20;
  } else if (water_heat > 150) {
    water_heat--;
  }
}

static void model_drum(void) {
  rpm += (drive * 8 - rpm) >> 2;
  if (drive != 0)
    energy += 2;
}

static void read_sensors(void) {
  level = (uint16_t)(level * 3 + water) / 4;
  shake = 0;
  if (rpm > 80)
    shake = lump;
}

static uint8_t next_noise(void) {
  noise = (noise * 37 + 11) & 255;
  return noise;
}

static void new_load(void) {
  uint8_t roll = next_noise();
  pressure = 6 + (roll >> 5);
  if (roll < 16)
    pressure = 1;
  clogged = roll > 244;
  lump = next_noise();
}

static void all_off(void) {
  valve = false;
  pump = false;
  heater = false;
  wanted_rpm = 0;
}

static void enter(uint8_t new_state) {
  all_off();
  state = new_state;
  entered = now;
  drum_changed = now;
  drum_step = 0;
}

static void start_load(void) {
  new_load();
  rinses_left = FLASH_U8(rinse_count[programme]);
  rinsing = false;
  tries = 0;
  time_left = FLASH_I16(wash_ticks[programme]) + rinses_left * 150 + 300;
  enter(LOCKING);
}

static void handle_button(uint8_t button) {
  switch (button) {
  case BUTTON_PROGRAMME:
    if (state == STANDBY) {
      programme++;
      if (programme >= PROGRAMMES)
        programme = 0;
    }
    break;
  case BUTTON_START:
    if (state == STANDBY) {
      start_load();
    } else if (state == PAUSED) {
      enter(resume_state);
    } else if (state == FAULT && level < EMPTY) {
      fault = NO_FAULT;
      enter(UNLOCKING);
    }
    break;
  case BUTTON_PAUSE:
    if (state >= FILLING && state <= DRAINING) {
      resume_state = state;
      enter(PAUSED);
    }
    break;
  }
}

static uint8_t read_button(void) {
  until_button--;
  if (until_button > 0)
    return BUTTON_NONE;
  uint8_t roll = next_noise();
  until_button = 10 + (roll >> 3);
  if (roll < 120)
    return BUTTON_START;
  if (roll < 240)
    return BUTTON_PROGRAMME;
  return BUTTON_PAUSE;
}

static int16_t elapsed(void) { return (uint16_t)(now - entered); }

static void tumble(uint8_t run, uint8_t rest) {
  uint8_t length = run;
  if (drum_step == 1 || drum_step == 3)
    length = rest;
  if ((uint16_t)(now - drum_changed) >= length) {
    drum_changed = now;
    drum_step++;
    if (drum_step > 3)
      drum_step = 0;
  }
  if (drum_step == 0)
    wanted_rpm = TUMBLE_SPEED;
  else if (drum_step == 2)
    wanted_rpm = -TUMBLE_SPEED;
  else
    wanted_rpm = 0;
}

static void fill(void) {
  int16_t target = FLASH_I16(wash_level[programme]);
  if (rinsing)
    target += 100;
  valve = true;
  if (level > 150)
    tumble(6, 10);
  if (level >= target) {
    if (rinsing)
      enter(WASHING);
    else
      enter(HEATING);
  }
}

static void hold_heat(int16_t target) {
  if (water_heat < target - 20)
    heater = true;
  if (water_heat > target + 10)
    heater = false;
  if (level < 200)
    heater = false;
}

static void heat(void) {
  hold_heat(FLASH_I16(wash_heat[programme]));
  tumble(5, 15);
  if (water_heat >= FLASH_I16(wash_heat[programme]) - 20)
    enter(WASHING);
}

static void wash(void) {
  int16_t length = 50;
  if (!rinsing) {
    length = FLASH_I16(wash_ticks[programme]);
    hold_heat(FLASH_I16(wash_heat[programme]));
  }
  if (programme == 3)
    tumble(4, 12);
  else
    tumble(12, 4);
  if (elapsed() >= length)
    enter(DRAINING);
}

static void drain(void) {
  pump = true;
  if (level >= EMPTY)
    return;
  if (rinses_left > 0) {
    rinses_left--;
    rinsing = true;
    enter(FILLING);
  } else {
    enter(BALANCING);
  }
}

static void balance(void) {
  pump = true;
  wanted_rpm = BALANCE_SPEED;
  if (elapsed() < 25)
    return;
  if (shake < 110) {
    top_speed = FLASH_I16(spin_speed[programme]);
    enter(SPINNING);
  } else if (tries >= 3) {
    top_speed = 400;
    enter(SPINNING);
  } else {
    tries++;
    lump = next_noise();
    enter(BALANCING);
  }
}

static void spin(void) {
  pump = true;
  if (elapsed() < 40) {
    wanted_rpm = (uint16_t)top_speed / 2;
  } else if (elapsed() < 140) {
    wanted_rpm = top_speed;
  } else {
    wanted_rpm = 0;
    if (rpm < 10) {
      loads++;
      enter(UNLOCKING);
    }
  }
}

static void run_programme(void) {
  switch (state) {
  case LOCKING:
    locked = true;
    if (elapsed() > 3)
      enter(FILLING);
    break;
  case FILLING:
    fill();
    break;
  case HEATING:
    heat();
    break;
  case WASHING:
    wash();
    break;
  case DRAINING:
    drain();
    break;
  case BALANCING:
    balance();
    break;
  case SPINNING:
    spin();
    break;
  case UNLOCKING:
    if (elapsed() > 10) {
      locked = false;
      time_left = 0;
      enter(STANDBY);
    }
    break;
  case FAULT:
    pump = level >= EMPTY;
    break;
  }
}

static void fail(uint8_t code) {
  fault = code;
  fault_log[code]++;
  clogged = false;
  enter(FAULT);
}

static void watch_for_faults(void) {
  if (state == FAULT || state == STANDBY)
    return;
  if (level > BRIM)
    fail(OVERFLOW);
  else if (state == FILLING && elapsed() > FILL_LIMIT)
    fail(NO_WATER);
  else if (state == HEATING && elapsed() > HEAT_LIMIT)
    fail(NO_HEAT);
  else if (state == DRAINING && elapsed() > DRAIN_LIMIT)
    fail(BLOCKED);
}

static void drive_motor(void) {
  if (!locked) {
    drive = 0;
    return;
  }
  int16_t error = wanted_rpm - rpm;
  if (error > 100)
    drive += 3;
  else if (error > 10)
    drive++;
  else if (error < -100)
    drive -= 4;
  else if (error < -10)
    drive--;
  else if (wanted_rpm == 0)
    drive = 0;
  if (drive > 200)
    drive = 200;
  if (drive < -20)
    drive = -20;
}

static void update_panel(void) {
  uint8_t leds = 0;
  if (time_left > 0 && state != PAUSED)
    time_left--;
  uint8_t period = 8;
  if (state == FAULT)
    period = 2;
  if ((uint16_t)(now - last_blink) >= period) {
    last_blink = now;
    blink = !blink;
  }
  if (state == FAULT) {
    if (blink)
      leds = fault;
  } else if (state == STANDBY) {
    leds = 1 << programme;
  } else if (state != PAUSED || blink) {
    if (state >= BALANCING && state <= SPINNING)
      leds = 4;
    else if (rinsing)
      leds = 2;
    else
      leds = 1;
    if (time_left < 100)
      leds += 8;
  }
  if (locked)
    leds += 16;
  if (leds != panel) {
    panel = leds;
    flashes += leds;
  }
}

void kernel(void) {
  noise = console_read();
  uint16_t rounds = console_read_word();
  water_heat = 150;
  pressure = 8;
  for (uint16_t round = 0; round < rounds; ++round) {
    for (uint8_t tick = 0; tick < 100; ++tick) {
      now++;
      model_water();
      model_drum();
      read_sensors();
      handle_button(read_button());
      run_programme();
      watch_for_faults();
      drive_motor();
      update_panel();
    }
  }
  for (uint8_t i = 0; i < 5; ++i)
    energy += fault_log[i] * (i + 1);
  print_line(energy + litres + (int32_t)loads * 1000 + flashes);
}
