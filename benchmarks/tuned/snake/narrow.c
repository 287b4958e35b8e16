// snake.biplan with each variable in its smallest type.

#include "twin.h"

enum { WIDTH = 16, HEIGHT = 12, CELLS = 192, LONGEST = 64 };
enum { FREE = 0, BODY = 1, FOOD = 2 };
enum { NORTH = 0, EAST = 1, SOUTH = 2, WEST = 3 };

static uint8_t grid[CELLS];
static uint8_t body_x[LONGEST];
static uint8_t body_y[LONGEST];
static uint8_t noise, x, head, tail, growing, length, food_x, food_y, heading;
static int8_t y;
static int16_t best, games, score;
static int32_t points;

static uint8_t next_noise(void) {
  noise = (noise * 37 + 11) & 255;
  return noise;
}

static void place_food(void) {
  while (true) {
    food_x = next_noise() / 16;
    food_y = next_noise() / 16;
    if (food_y < HEIGHT && grid[food_y * WIDTH + food_x] == FREE)
      break;
    next_noise();
  }
  grid[food_y * WIDTH + food_x] = FOOD;
}

static void new_game(void) {
  for (uint8_t i = 0; i < CELLS; ++i)
    grid[i] = FREE;
  x = 8;
  y = 6;
  head = 0;
  tail = 0;
  body_x[0] = x;
  body_y[0] = y;
  grid[y * WIDTH + x] = BODY;
  growing = 2;
  length = 1;
  score = 0;
  games++;
  place_food();
}

static uint8_t is_open(int8_t column, int8_t row) {
  if (column < 0 || column >= WIDTH)
    return false;
  if (row < 0 || row >= HEIGHT)
    return false;
  return grid[row * WIDTH + column] != BODY;
}

static uint8_t can_go(uint8_t way) {
  if (way == NORTH)
    return is_open(x, y - 1);
  if (way == EAST)
    return is_open(x + 1, y);
  if (way == SOUTH)
    return is_open(x, y + 1);
  return is_open(x - 1, y);
}

static void steer(void) {
  if (food_x > x && can_go(EAST)) {
    heading = EAST;
  } else if (food_x < x && can_go(WEST)) {
    heading = WEST;
  } else if (food_y > y && can_go(SOUTH)) {
    heading = SOUTH;
  } else if (food_y < y && can_go(NORTH)) {
    heading = NORTH;
  } else {
    for (uint8_t turn = 0; turn < 4; ++turn) {
      if (can_go(heading))
        return;
      heading++;
      if (heading > WEST)
        heading = NORTH;
    }
  }
}

static void advance(void) {
  switch (heading) {
  case NORTH:
    y--;
    break;
  case EAST:
    x++;
    break;
  case SOUTH:
    y++;
    break;
  default:
    x--;
    break;
  }
  if (!is_open(x, y) || length == LONGEST - 1) {
    if (score > best)
      best = score;
    new_game();
    return;
  }
  uint8_t ate = grid[y * WIDTH + x] == FOOD;
  head++;
  if (head == LONGEST)
    head = 0;
  body_x[head] = x;
  body_y[head] = y;
  grid[y * WIDTH + x] = BODY;
  if (growing > 0) {
    growing--;
    length++;
  } else {
    grid[body_y[tail] * WIDTH + body_x[tail]] = FREE;
    tail++;
    if (tail == LONGEST)
      tail = 0;
  }
  if (ate) {
    growing += 2;
    score += length;
    points += length;
    place_food();
  }
}

void kernel(void) {
  noise = console_read();
  uint16_t rounds = console_read_word();
  new_game();
  for (uint16_t round = 0; round < rounds; ++round) {
    for (uint8_t move = 0; move < 50; ++move) {
      steer();
      advance();
    }
  }
  print_line(points + (int32_t)best * 100 + games);
}
