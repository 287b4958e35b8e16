// Reading the console, whose handler fills the ring.

#include "avr/avr.h"
#include "firmware/ring.h"

bool hal_console_available(void) { return !ring_is_empty(); }

static uint8_t take_byte(void) {
  uint8_t byte = ring_take();
  console_listen();
  return byte;
}

int16_t hal_console_poll(void) { return ring_is_empty() ? -1 : take_byte(); }

int16_t hal_console_read(void) {
  cli();
  while (ring_is_empty()) {
    uint8_t mode = choose_idle_mode();
    __asm__ volatile(MARK_WAIT SLEEP_WITH_INTERRUPTS ::: "memory");
    restore_sleep_mode(mode);
  }
  sei();
  return take_byte();
}
