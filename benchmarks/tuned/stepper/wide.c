// stepper.biplan with every variable 32 bits wide.

#include "twin.h"

void kernel(void) {
  int32_t position = 0;
  int32_t speed = 0;
  int32_t phase = 0;
  int32_t total = 0;
  int32_t seed = console_read();
  int32_t rounds = console_read_word();
  for (int32_t round = 0; round < rounds; ++round) {
    int32_t ticks = 0;
    for (int32_t move = 0; move < 60; ++move) {
      seed = (seed * 37 + 11) & 255;
      int32_t target = seed * 8 - 1000;
      while ((position != target) || (speed != 0)) {
        int32_t left = target - position;
        int32_t wanted = 0;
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
    total += ticks * 8 + phase;
  }
  print_line(total);
}
