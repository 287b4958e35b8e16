// Holding handlers back, and waiting.

#include "avr/avr.h"
#ifdef UDR0
static void mask_handlers(void) {}
static void unmask_handlers(void) {}
static bool c_expects_interrupts(void) { return false; }
#else
#include "attiny/masks.h"
#endif

// With interrupts off. Those of C have no place among the masks, so if there
// are any, the console has to wait with them.
static INLINED void let_console_in(void) {
  if (!c_expects_interrupts())
    sei();
}

// Gives the status register's bit for interrupts, and FLAG_MASKED as it was.
__attribute__((noinline)) static uint8_t hold_by_masks(void) {
  uint8_t before = interrupts_off() & _BV(SREG_I);
  before |= GPIOR0 & _BV(FLAG_MASKED);
  mask_handlers();
  if (before & _BV(SREG_I))
    let_console_in();
  return before;
}

__attribute__((noinline)) static void release_masks(uint8_t before) {
  cli();
  if (!(before & _BV(FLAG_MASKED)))
    unmask_handlers();
  if (before & _BV(SREG_I))
    sei();
}

INLINED uint8_t hal_hold(void) {
  if (!holds_by_masks())
    return interrupts_off();
  uint8_t before = hold_by_masks();
  hal_expect_handlers();
  return before;
}

INLINED void hal_release(uint8_t before) {
  if (!holds_by_masks()) {
    interrupts_restore(before);
    return;
  }
  hal_expect_handlers();
  release_masks(before);
}

INLINED void begin_handler(void) {
  if (!holds_by_masks())
    return;
  mask_handlers();
  let_console_in();
}

INLINED void end_handler(void) {
  if (!holds_by_masks())
    return;
  cli();
  unmask_handlers();
}

INLINED bool handlers_are_held(void) {
  return bit_is_clear(SREG, SREG_I) ||
         (holds_by_masks() && bit_is_set(GPIOR0, FLAG_MASKED));
}

// An ATtiny has other settings in this register.
#ifdef SM2
enum { SLEEP_BITS = UINT8_MAX };
#else
enum { SLEEP_BITS = _BV(SE) | _BV(SM1) | _BV(SM0) };
#endif

static INLINED void set_sleep_bits(uint8_t bits) {
  SMCR = SLEEP_BITS == UINT8_MAX ? bits : (SMCR & ~SLEEP_BITS) | bits;
}

INLINED uint8_t choose_idle_mode(void) {
  if (!c_can_run())
    return 0;
  uint8_t before = SMCR & SLEEP_BITS;
  set_sleep_bits(_BV(SE));
  return before;
}

INLINED void restore_sleep_mode(uint8_t before) {
  if (c_can_run())
    set_sleep_bits(before);
}

INLINED void sleep_until_handled(void) {
  uint8_t mode = choose_idle_mode();
  __asm__ volatile(SLEEP_WITH_INTERRUPTS ::: "memory");
  restore_sleep_mode(mode);
}

void power_down_until_handled(void) {
  uint8_t mode = SMCR & SLEEP_BITS;
  set_sleep_bits(_BV(SE) | _BV(SM1));
  __asm__ volatile(SLEEP_WITH_INTERRUPTS ::: "memory");
  set_sleep_bits(mode);
}

INLINED void hal_idle(void) {
  if (!holds_by_masks()) {
    sleep_until_handled();
    return;
  }
  uint8_t status = interrupts_off();
  unmask_handlers();
  sleep_until_handled();
  mask_handlers();
  interrupts_restore(status);
}

INLINED void spin(uint16_t turns) {
  __asm__ volatile("1: sbiw %0, 1\n brne 1b" : "+w"(turns));
}
