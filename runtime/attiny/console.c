// The console, in software: this chip has no UART.
//
// Timer 0 runs freely and times the bits. The program sends them itself, while
// handlers receive, so both can go on at once. That leaves no time for 115200
// baud. tools/biplanc-simavr/SoftwareWire.cpp reads the rate from GPIOR1 and
// the timer, and holds its input back while PCMSK is clear.

#include "avr/avr.h"
#include "firmware/ring.h"

// The length of a bit, in the timer's ticks.
#define BIT_TICKS GPIOR1
#define INCOMING_BYTE GPIOR2

// Handlers take a part of each bit, and may hold the sender up for the rest of
// the timer's lap.
enum { FEWEST_TICKS = 48, MOST_TICKS = 216 };

enum { START_BIT = 0, STOP_BIT = 9 };
static uint8_t next_bit;

static uint8_t rx_mask(void) { return _BV(bp_console_rx_pin % 8); }

INLINED void console_take_edge(void) {
  // The two handlers take about this long to start.
  enum { LATENCY_TICKS = 6 };
  if (PINB & rx_mask())
    return;
  OCR0A = TCNT0 + BIT_TICKS / 2 - LATENCY_TICKS;
  TIFR = _BV(OCF0A);
  TIMSK |= _BV(OCIE0A);
  PCMSK = 0;
  next_bit = START_BIT;
}

// Runs in the middle of each bit.
HANDLER(TIMER0_COMPA_vect_num) {
  bool high = PINB & rx_mask();
  OCR0A += BIT_TICKS;
  uint8_t bit = next_bit++;
  bool was_noise = bit == START_BIT && high;
  if (bit != STOP_BIT && !was_noise) {
    // The start bit falls out at the bottom.
    INCOMING_BYTE = INCOMING_BYTE >> 1 | (high ? 0x80 : 0);
    return;
  }
  if (!was_noise)
    ring_put(INCOMING_BYTE);
  TIMSK &= ~_BV(OCIE0A);
  if (!ring_is_full())
    PCMSK = rx_mask();
}

void console_listen(void) {
  uint8_t status = interrupts_off();
  // A byte may have begun, or have filled the room that was made.
  if (bit_is_clear(TIMSK, OCIE0A) && !ring_is_full())
    PCMSK = rx_mask();
  interrupts_restore(status);
}

static INLINED uint32_t ticks_for(uint32_t baud, uint8_t cycles_per_tick) {
  return (2 * bp_clock_hz / cycles_per_tick / baud + 1) / 2;
}

// Inlined so that a constant rate needs no division on the chip.
INLINED int8_t hal_serial_open(const char *name, uint32_t baud) {
  (void)name;
  if (!baud)
    return -1;
  bool is_slow = ticks_for(baud, 8) > MOST_TICKS;
  uint32_t ticks = ticks_for(baud, is_slow ? 64 : 8);
  if (ticks < FEWEST_TICKS || ticks > MOST_TICKS)
    return -1;
  TCCR0B = is_slow ? _BV(CS01) | _BV(CS00) : _BV(CS01);
  BIT_TICKS = ticks;
  return 1;
}

static void set_default_rate(void) {
  hal_serial_open(NULL, ticks_for(bp_console_baud, 8) < FEWEST_TICKS
                            ? 1200
                            : bp_console_baud);
}

static void open_tx_pin(void) {
  hal_pin_write(bp_console_tx_pin, true);
  hal_pin_open(bp_console_tx_pin, HAL_OUTPUT);
}

void console_start(void) {
  if (bp_uses_output)
    open_tx_pin();
  if (bp_uses_output || bp_uses_input)
    set_default_rate();
  if (bp_uses_input) {
    HAL_KEEP_HANDLER(TIMER0_COMPA_vect_num);
    hal_pin_open(bp_console_rx_pin, HAL_INPUT_PULLUP);
    GIMSK = _BV(PCIE);
    PCMSK = rx_mask();
  }
}

void begin_fault_report(void) {
  __asm__ volatile(MARK_FAULT "cli" ::: "memory");
  if (bp_uses_output)
    return;
  // PWM may have had the timer and the pin.
  if (bp_pwm_outputs)
    TCCR0A = 0;
  open_tx_pin();
  if (!bp_uses_input)
    set_default_rate();
}

// A handler of the program could make a bit too long, so those are masked while
// a byte is sent. The two that receive are not.
static void change_masks(uint8_t timers, uint8_t pins) {
  uint8_t status = interrupts_off();
  TIMSK ^= timers;
  GIMSK ^= pins;
  interrupts_restore(status);
}

__attribute__((noinline)) void hal_console_write(uint8_t byte) {
  enum { LAST_BITS = 0x0F };
  uint8_t timers = 0, pins = 0;
  if (bp_uses_handlers) {
    uint8_t status = interrupts_off();
    timers = TIMSK & _BV(TOIE1);
    pins = bp_uses_input ? GIMSK & _BV(INT0) : GIMSK;
    change_masks(timers, pins);
    interrupts_restore(status);
  }
  uint16_t frame = 1 << STOP_BIT | byte << 1;
  uint8_t edge = TCNT0;
  do {
    hal_pin_write(bp_console_tx_pin, frame & 1);
    // A tick near the end can wait for its handler, which runs the timers too.
    if (bp_uses_handlers && (frame > LAST_BITS || bit_is_set(TCCR0B, CS00)))
      clock_keep_up();
    while ((uint8_t)(TCNT0 - edge) < BIT_TICKS)
      ;
    edge += BIT_TICKS;
  } while (frame >>= 1);
  if (bp_uses_handlers)
    change_masks(timers, pins);
}

// Each write has waited for its own byte.
void console_drain(void) {}
