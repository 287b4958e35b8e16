// stepper.biplan with each variable in its smallest type.

#include "twin.h"

void kernel(void) {
  int16_t position = 0;
  int8_t speed = 0;
  uint8_t phase = 0;
  int32_t total = 0;
  uint8_t seed = console_read();
  uint16_t rounds = console_read_word();
  for (uint16_t round = 0; round < rounds; ++round) {
    uint16_t ticks = 0;
    for (uint8_t move = 0; move < 60; ++move) {
      seed = (seed * 37 + 11) & 255;
      int16_t target = seed * 8 - 1000;
      while ((position != target) || (speed != 0)) {
        int16_t left = target - position;
        int8_t wanted = 0;
        if (left > 0)
          wanted = 1;
        if (left > 40)
          wanted = 4;
        if (left < 0)
          wanted = -1;
        if (left < -40)
          wanted = -4;
        if (speed < wanted)
          ++speed;
        if (speed > wanted)
          --speed;
        position = position + speed;
        phase = (phase + speed) & 7;
        ++ticks;
      }
    }
    total += (int32_t)ticks * 8 + phase;
  }
  print_line(total);
}
