// `sleep deep`: power-down mode, in which only the watchdog keeps time.

#include "avr/avr.h"
#include "core/core.h"
#include "firmware/pulses.h"

// These see an edge only while the clock runs.
#ifdef INT5
enum { CLOCKED_LINES = 0xF0 };
#else
enum { CLOCKED_LINES = 0xFF };
#endif

__attribute__((naked)) HANDLER(WDT_vect_num) {
  __asm__ volatile("sbi %0, %1\n reti" ::"I"(_SFR_IO_ADDR(GPIOR0)),
                   "I"(FLAG_WATCHDOG_TICK));
}

static bool is_woken(void) { return bp_listened_lines && bp_is_woken; }

// Gives the milliseconds that have passed. The watchdog's count cannot be read,
// so a stretch that a pin has ended counts as half.
static uint16_t sleep_a_stretch(bp_uint ms) {
  enum { POWER_OF_256_MS = 4 };
  uint8_t power = bp_listened_lines ? POWER_OF_256_MS : WATCHDOG_HIGHEST_POWER;
  uint16_t length = WATCHDOG_UNIT_MS << power;
  for (; power && length > ms; --power)
    length /= 2;
  GPIOR0 &= ~_BV(FLAG_WATCHDOG_TICK);
  HAL_KEEP_HANDLER(WDT_vect_num);
  set_watchdog(_BV(WDIF) | _BV(WDIE) | watchdog_time_bits(power));
  while (bit_is_clear(GPIOR0, FLAG_WATCHDOG_TICK)) {
    if (is_woken())
      return length / 2;
    if (bp_listened_lines & CLOCKED_LINES)
      sleep_until_handled();
    else
      power_down_until_handled();
  }
  return length;
}

void hal_sleep_deep(bp_uint ms) {
  if (bp_listened_lines)
    bp_is_woken = false;
  if (bp_uses_output)
    console_drain();
  cli();
  uint8_t converter = ADCSRA, watchdog = WDTCSR;
  ADCSRA = 0;
  bp_uart_suspend(true);
  clock_pause();
  if (bp_pulse_count) {
    pulse_cancel_alarm();
    pulses_lower();
  }
  while (ms && !is_woken()) {
    uint16_t passed = sleep_a_stretch(ms);
    clock_add(passed);
    ms = passed < ms ? ms - passed : 0;
  }
  // Unless the handler that has ended the sleep has given it a new setting.
  if (bit_is_set(WDTCSR, WDIE))
    set_watchdog(watchdog | _BV(WDIF));
  ADCSRA = converter;
  clock_resume();
  if (bp_pulse_count)
    pulses_run();
  bp_uart_suspend(false);
  clock_await_timers();
  sei();
}
