// `millis` and `delay`, from Timer 1.
//
// The timer starts again each millisecond, by itself, so a late handler causes
// no drift. Compare A marks those milliseconds. A delay sets compare B to the
// count at which it begins, and so has milliseconds of its own.
//
// That is the least code, but PWM wants the compare units, and a long handler
// would hide a delay's milliseconds. Where the timer is shared with either, its
// overflow marks the milliseconds, and a delay watches the time.

#include "avr/avr.h"
#include "firmware/stopwatch.h"
#ifdef TCCR1B
#include "atmega/timer.h"
#else
#include "attiny/timer.h"
#endif

static volatile bp_uint milliseconds;

// In C this would save more registers, and hold up the end of a delay.
__attribute__((naked)) HANDLER(TIMER1_COMPA_vect_num) {
  __asm__ volatile(
      "push r24\n in r24, __SREG__\n push r24\n"
      "clc\n"
      ".irp byte, 0, 1, 2, 3, 4, 5, 6, 7\n"
      ".if \\byte < %1\n"
      "lds r24, %0 + \\byte\n"
      "sbci r24, 0xFF\n"
      "sts %0 + \\byte, r24\n"
      ".endif\n"
      ".endr\n"
      "pop r24\n out __SREG__, r24\n pop r24\n reti" ::"i"(&milliseconds),
      "n"(sizeof milliseconds));
}

__attribute__((naked)) HANDLER(TIMER1_COMPB_vect_num) {
  __asm__ volatile("sbi %0, %1\n reti" ::"I"(_SFR_IO_ADDR(GPIOR0)),
                   "I"(FLAG_DELAY_TICK));
}

// Only a deep sleep leaves the timers for longer than 16 bits can count.
static uint16_t at_last_run;
static bp_uint whole_at_last_run;

static INLINED bp_uint take_elapsed(bp_uint now) {
  bp_uint elapsed =
      bp_sleeps_deep ? now - whole_at_last_run : (uint16_t)(now - at_last_run);
  if (bp_sleeps_deep)
    whole_at_last_run = now;
  at_last_run = now;
  return elapsed;
}

HANDLER(TIMER1_OVF_vect_num) {
  if (!bp_uses_timers) {
    ++milliseconds;
    return;
  }
  begin_handler();
  bp_run_timers(take_elapsed(++milliseconds));
  end_handler();
}

INLINED bool clock_counts_milliseconds(void) {
  return bp_uses_millis || bp_uses_timers ||
         (bp_uses_delay && timer_is_shared());
}

// The tick's bit, both among the timer's flags and among its interrupts.
static uint8_t tick_bit(void) {
  return timer_is_shared() ? _BV(TOV1) : _BV(OCF1A);
}

INLINED uint8_t clock_tick_mask(void) {
  return clock_counts_milliseconds() ? tick_bit() : 0;
}

void clock_start(void) {
  if (clock_counts_milliseconds() || bp_uses_delay ||
      (bp_pwm_outputs & OUTPUTS_OF_TIMER_1))
    timer_start();
  if (!clock_counts_milliseconds())
    return;
  if (timer_is_shared())
    HAL_KEEP_HANDLER(TIMER1_OVF_vect_num);
  else
    HAL_KEEP_HANDLER(TIMER1_COMPA_vect_num);
  timer_set_interrupts(clock_tick_mask());
  sei();
}

void clock_keep_up(void) {
  if (bp_uses_handlers && clock_counts_milliseconds() &&
      (handlers_are_held() || !(TIMER_MASKS & tick_bit())) &&
      (TIMER_FLAGS & tick_bit())) {
    TIMER_FLAGS = tick_bit();
    ++milliseconds;
  }
}

INLINED void clock_add(uint16_t ms) {
  if (clock_counts_milliseconds())
    milliseconds += ms;
}

void clock_await_timers(void) {
  for (uint16_t before = at_last_run; bp_uses_timers && at_last_run == before;)
    sleep_until_handled();
}

void clock_pause(void) {
  if (!clock_counts_milliseconds())
    return;
  TIMER_MASKS &= ~tick_bit();
  clock_add((TIMER_FLAGS & tick_bit()) != 0);
  TIMER_FLAGS = tick_bit();
}

void clock_resume(void) {
  if (clock_counts_milliseconds())
    TIMER_MASKS |= tick_bit();
}

bp_uint hal_millis(void) {
  clock_keep_up();
  uint8_t status = interrupts_off();
  bp_uint now = milliseconds;
  interrupts_restore(status);
  return now;
}

typedef struct {
  bp_uint ms;
  uint16_t ticks;
} instant;

// Interrupts are off, so the last tick may not have been counted.
static INLINED instant now(void) {
  instant time = {milliseconds, TCNT1};
  if ((TIMER_FLAGS & tick_bit()) && time.ticks < ticks_per_ms() - 1)
    return (instant){time.ms + 1, TCNT1};
  return time;
}

bp_uint hal_micros(void) {
  clock_keep_up();
  uint8_t status = interrupts_off();
  instant time = now();
  interrupts_restore(status);
  uint32_t us_per_65536_ticks = (1000UL << 16) / ticks_per_ms();
  return time.ms * 1000 + (bp_uint)(time.ticks * us_per_65536_ticks >> 16);
}

INLINED uint16_t fine_ticks_per_ms(void) { return ticks_per_ms(); }

INLINED uint32_t fine_time(void) {
  static uint16_t counted_ms;
  static uint32_t counted_ticks;
  uint8_t status = interrupts_off();
  instant time = now();
  interrupts_restore(status);
  uint16_t passed_ms = time.ms - counted_ms;
  counted_ms = time.ms;
  // An ATtiny is slow to multiply.
  if (passed_ms)
    counted_ticks +=
        passed_ms == 1 ? ticks_per_ms() : (uint32_t)passed_ms * ticks_per_ms();
  return counted_ticks + time.ticks;
}

INLINED uint16_t fine_count(void) {
  uint8_t status = interrupts_off();
  uint16_t count = TCNT1;
  interrupts_restore(status);
  return count;
}

INLINED uint16_t fine_ticks_between(uint16_t earlier, uint16_t later) {
  uint16_t ticks = later - earlier;
  return later < earlier ? ticks + ticks_per_ms() : ticks;
}

__attribute__((noinline)) static void sleep_beside_others(bp_uint ms) {
  bool has_alarm = !(bp_pwm_outputs >> OUTPUT_1B & 1);
  cli();
  instant start = now();
  if (has_alarm) {
    HAL_KEEP_HANDLER(TIMER1_COMPB_vect_num);
    OCR1B = start.ticks;
    timer_set_interrupts(clock_tick_mask() | _BV(OCIE1B));
  }
  for (;;) {
    instant time = now();
    bp_uint passed = time.ms - start.ms;
    if (passed > ms || (passed == ms && time.ticks >= start.ticks))
      break;
    if (has_alarm || passed < ms)
      sleep_until_handled();
    else
      __asm__ volatile("sei\n nop\n nop\n cli" ::: "memory");
  }
  timer_set_interrupts(clock_tick_mask());
  sei();
}

// In C this loop takes twice the room, and nearly every program has it.
#define FOR_EACH_TICK(borrow)                                                  \
  "1: cbi %[flags], %[tick]\n"                                                 \
  "2: " SLEEP_WITH_INTERRUPTS "sbis %[flags], %[tick]\n"                       \
  "rjmp 2b\n"                                                                  \
  "subi %A[low], 1\n"                                                          \
  "sbci %B[low], 0\n" borrow "brne 1b"
#define TICK_FLAG [flags] "I"(_SFR_IO_ADDR(GPIOR0)), [tick] "I"(FLAG_DELAY_TICK)

__attribute__((noinline)) static void sleep_for(uint32_t ms) {
  HAL_KEEP_HANDLER(TIMER1_COMPB_vect_num);
  cli();
  timer_begin_delay();
  timer_set_interrupts(clock_tick_mask() | _BV(OCIE1B));
  uint16_t low = ms, high = ms >> 16;
  uint8_t mode = choose_idle_mode();
  if (__builtin_constant_p(high) && !high)
    __asm__ volatile(FOR_EACH_TICK("")
                     : [low] "+d"(low)
                     : TICK_FLAG
                     : "memory");
  else
    __asm__ volatile(FOR_EACH_TICK("sbci %A[high], 0\n sbci %B[high], 0\n")
                     : [low] "+d"(low), [high] "+d"(high)
                     : TICK_FLAG
                     : "memory");
  restore_sleep_mode(mode);
  timer_set_interrupts(clock_tick_mask());
  sei();
}

INLINED void hal_delay(bp_uint ms) {
  if (timer_is_shared()) {
    sleep_beside_others(ms);
    return;
  }
#if BP_INT_BITS > 32
  for (; ms > UINT32_MAX; ms -= UINT32_MAX)
    sleep_for(UINT32_MAX);
#endif
  sleep_for(ms);
}
