// Starting, resetting and stopping the simulated board.

#include "core/core.h"
#include "host/board/board.h"
#include <stdlib.h>

static void tell_of_end(void) {
  link_send('z', nanoseconds_since_start(), 0, 0, 0);
}

void board_start(void) {
  clock_start();
  if (!link_start())
    return;
  atexit(tell_of_end);
  ask_bench_at('T', 0, 0);
}

void board_reset(void) {
  hal_stop_listening();
  end_pulses();
  for (uint8_t handle = 1; handle <= bp_uart_count; ++handle)
    bp_uart_close(handle);
  hal_release(false);
  clock_reset();
}

void board_stop(void) {
  hal_hold();
  if (bp_pulse_count)
    hal_expect_handlers();
  while (bench_stage() != FREE)
    hal_delay(1);
}
