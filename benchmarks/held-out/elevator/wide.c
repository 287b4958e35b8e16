// elevator.biplan with every variable 32 bits wide.

#include "twin.h"

enum { FLOORS = 8, STOREY = 300, LOBBY = 0 };
enum { PARKED = 0, MOVING = 1, OPENING = 2, OPEN = 3, CLOSING = 4, HALTED = 5 };
enum { GOING_DOWN = -1, NOWHERE = 0, GOING_UP = 1 };
enum {
  TOP_SPEED = 24,
  CREEP = 2,
  DOOR_WIDTH = 90,
  DWELL = 12,
  PARK_AFTER = 60,
  RATED_LOAD = 480,
  PERSON = 75
};

static const uint8_t segments[] FLASH = {0x3F, 0x06, 0x5B, 0x4F,
                                         0x66, 0x6D, 0x7D, 0x07};
static int32_t call_up[FLOORS];
static int32_t call_down[FLOORS];
static int32_t call_car[FLOORS];
static int32_t waiting_up[FLOORS];
static int32_t waiting_down[FLOORS];
static int32_t riding_to[FLOORS];
static int32_t called_at[FLOORS];
static int32_t noise, clock, state, waited, carried, longest_wait, shifted,
    power, next_arrival, direction, floor, load, door_since, next_floor,
    stopping, idle, height, wanted_speed, speed, door, reopened, motor_heat,
    light, flash, displayed;

static int32_t next_noise(void) {
  noise = (noise * 37 + 11) & 255;
  return noise;
}

static void press_landing_button(int32_t where, int32_t wants_up) {
  if (!call_up[where] && !call_down[where])
    called_at[where] = clock;
  if (wants_up)
    call_up[where] = true;
  else
    call_down[where] = true;
}

static void passengers_arrive(void) {
  if (next_arrival > 0) {
    next_arrival--;
    return;
  }
  next_arrival = 20 + next_noise() / 2;
  int32_t where = next_noise() / 32;
  int32_t wants_up = next_noise() > 150;
  if (where == 0)
    wants_up = true;
  if (where == FLOORS - 1)
    wants_up = false;
  if (waiting_up[where] + waiting_down[where] >= 6)
    return;
  if (wants_up)
    waiting_up[where]++;
  else
    waiting_down[where]++;
  press_landing_button(where, wants_up);
}

static void check_safety(void) {
  if (state == PARKED && motor_heat > 90)
    state = HALTED;
  if (door > 0)
    wanted_speed = 0;
}

static int32_t is_called(int32_t where) {
  return call_car[where] || call_up[where] || call_down[where];
}

static int32_t calls_above(int32_t where) {
  where++;
  while (where < FLOORS) {
    if (is_called(where))
      return true;
    where++;
  }
  return false;
}

static int32_t calls_below(int32_t where) {
  while (where > 0) {
    where--;
    if (is_called(where))
      return true;
  }
  return false;
}

static void choose_direction(void) {
  if (direction == GOING_UP) {
    if (call_up[floor] || calls_above(floor))
      return;
  } else if (direction == GOING_DOWN) {
    if (call_down[floor] || calls_below(floor))
      return;
  }
  if (call_up[floor])
    direction = GOING_UP;
  else if (call_down[floor])
    direction = GOING_DOWN;
  else if (calls_below(floor))
    direction = GOING_DOWN;
  else if (calls_above(floor))
    direction = GOING_UP;
  else
    direction = NOWHERE;
}

static int32_t is_called_here(void) {
  if (direction == GOING_UP)
    return call_up[floor];
  if (direction == GOING_DOWN)
    return call_down[floor];
  return false;
}

static int32_t is_full(void) { return load + PERSON > RATED_LOAD; }

static void set_off(void) {
  next_floor = floor + direction;
  stopping = false;
  idle = 0;
  state = MOVING;
}

static void while_parked(void) {
  choose_direction();
  if (call_car[floor] || (is_called_here() && !is_full())) {
    idle = 0;
    state = OPENING;
  } else if (direction == GOING_UP && calls_above(floor)) {
    set_off();
  } else if (direction == GOING_DOWN && calls_below(floor)) {
    set_off();
  } else {
    idle++;
    if (idle > PARK_AFTER) {
      idle = PARK_AFTER;
      if (floor != LOBBY)
        call_car[LOBBY] = true;
    }
  }
}

static int32_t should_stop(int32_t where) {
  if (call_car[where])
    return true;
  if (direction == GOING_UP) {
    if (call_up[where] && !is_full())
      return true;
    return !calls_above(where);
  }
  if (call_down[where] && !is_full())
    return true;
  return !calls_below(where);
}

static void while_moving(void) {
  int32_t gap = next_floor * STOREY - height;
  if (gap < 0)
    gap = -gap;
  if (!stopping && gap < 200) {
    if (should_stop(next_floor)) {
      stopping = true;
    } else {
      floor = next_floor;
      next_floor += direction;
      return;
    }
  }
  if (!stopping || gap > 160) {
    wanted_speed = TOP_SPEED;
  } else if (gap > 50) {
    wanted_speed = 12;
  } else if (gap > 14) {
    wanted_speed = 6;
  } else if (gap > CREEP) {
    wanted_speed = CREEP;
  } else {
    floor = next_floor;
    height = floor * STOREY;
    speed = 0;
    wanted_speed = 0;
    state = OPENING;
  }
}

static void answer_call(void) {
  call_car[floor] = false;
  choose_direction();
  if (!is_called_here())
    return;
  int32_t wait = (clock - called_at[floor]);
  waited += wait;
  if (wait > longest_wait)
    longest_wait = wait;
  called_at[floor] = clock;
  if (direction == GOING_UP)
    call_up[floor] = false;
  else
    call_down[floor] = false;
}

static void while_opening(void) {
  door += 15;
  if (door >= DOOR_WIDTH) {
    door = DOOR_WIDTH;
    door_since = clock;
    answer_call();
    state = OPEN;
  }
}

static int32_t pick_destination(void) {
  int32_t goal = next_noise() / 32;
  if (direction == GOING_UP) {
    if (goal <= floor)
      goal = FLOORS - 1;
  } else if (goal >= floor) {
    goal = LOBBY;
  }
  return goal;
}

static void board(void) {
  int32_t goal = pick_destination();
  riding_to[goal]++;
  call_car[goal] = true;
  load += PERSON;
  door_since = clock;
}

static int32_t exchange(void) {
  if (riding_to[floor] > 0) {
    riding_to[floor]--;
    load -= PERSON;
    carried++;
    door_since = clock;
    return true;
  }
  if (is_full())
    return false;
  if (direction == GOING_UP && waiting_up[floor] > 0) {
    waiting_up[floor]--;
    board();
    return true;
  }
  if (direction == GOING_DOWN && waiting_down[floor] > 0) {
    waiting_down[floor]--;
    board();
    return true;
  }
  return false;
}

static void while_open(void) {
  if (exchange())
    return;
  if ((clock - door_since) >= DWELL)
    state = CLOSING;
}

static void while_closing(void) {
  if (reopened < 3 && next_noise() < 6) {
    reopened++;
    state = OPENING;
    return;
  }
  if (reopened < 3)
    door -= 10;
  else
    door -= 4;
  if (door > 0)
    return;
  door = 0;
  reopened = 0;
  if (waiting_up[floor] > 0)
    press_landing_button(floor, true);
  if (waiting_down[floor] > 0)
    press_landing_button(floor, false);
  state = PARKED;
}

static void while_halted(void) {
  wanted_speed = 0;
  if (motor_heat < 40)
    state = PARKED;
}

static void run_hoist(void) {
  if (speed < wanted_speed) {
    speed += 2;
    motor_heat += 5;
  } else if (speed > wanted_speed) {
    speed -= 2;
  }
  if (speed == 0) {
    if (motor_heat > 0)
      motor_heat--;
    return;
  }
  if (direction == GOING_UP) {
    height += speed;
    if (load > RATED_LOAD / 2)
      power += 3;
    else
      power++;
  } else {
    height -= speed;
    if (load < RATED_LOAD / 2)
      power += 2;
  }
}

static void run_lights(void) {
  if (state == PARKED && idle > 20) {
    if (light > 30)
      light -= 5;
  } else if (light < 250) {
    light += 25;
    if (light > 250)
      light = 250;
  }
  if (light > 128)
    power++;
}

static void show_floor(void) {
  flash++;
  if (flash >= 10)
    flash = 0;
  int32_t pattern = FLASH_U8(segments[floor]);
  if (state == HALTED)
    pattern = 0x40;
  if (state == MOVING && flash < 5)
    pattern += 128;
  if (is_full() && state == OPEN && flash < 5)
    pattern = 0x71;
  if (pattern != displayed) {
    displayed = pattern;
    shifted += pattern;
  }
}

void kernel(void) {
  noise = console_read();
  int32_t rounds = console_read_word();
  for (int32_t round = 0; round < rounds; ++round) {
    for (int32_t tick = 0; tick < 100; ++tick) {
      clock++;
      passengers_arrive();
      check_safety();
      switch (state) {
      case PARKED:
        while_parked();
        break;
      case MOVING:
        while_moving();
        break;
      case OPENING:
        while_opening();
        break;
      case OPEN:
        while_open();
        break;
      case CLOSING:
        while_closing();
        break;
      default:
        while_halted();
        break;
      }
      run_hoist();
      run_lights();
      show_floor();
    }
  }
  print_line(waited + carried * 10 + longest_wait + shifted + power);
}
