// Interrupts from pins.
//
// Lines 0 to 7 are INT0 to INT7, which see an edge by themselves. Line 8 + n is
// PCINTn. Eight of those share a handler, which finds the edges by comparing.

#include "avr/avr.h"

#ifdef GIMSK
#define EIMSK GIMSK
#define EIFR GIFR
#define EICRA MCUCR
#define PCICR GIMSK
#define PCIE0 PCIE
#define PCMSK0 PCMSK
#endif

#if defined PINK
#define PORT_OF_GROUP(group) (*((group) ? &PINK : &PINB))
#elif defined PIND
#define PORT_OF_GROUP(group) (&PINB)[3 * (group)]
#else
#define PORT_OF_GROUP(group) PINB
#endif

enum { FIRST_CHANGE_LINE = 8, GROUPS = 3 };

static uint8_t levels[GROUPS], rising[GROUPS], falling[GROUPS];

static INLINED uint8_t lines_of(uint8_t group) {
  return bp_listened_lines >> (FIRST_CHANGE_LINE + 8 * group);
}

static INLINED void run_if_due(uint8_t group, uint8_t bit, uint8_t due) {
  if (due & lines_of(group) & 1 << bit)
    bp_run_line(FIRST_CHANGE_LINE + 8 * group + bit);
}

static INLINED void run_group(uint8_t group) {
  uint8_t now = PORT_OF_GROUP(group);
  uint8_t due =
      (now ^ levels[group]) & ((now & rising[group]) | (~now & falling[group]));
  levels[group] = now;
  // Written out, so that each line's handler is called directly.
  run_if_due(group, 0, due);
  run_if_due(group, 1, due);
  run_if_due(group, 2, due);
  run_if_due(group, 3, due);
  run_if_due(group, 4, due);
  run_if_due(group, 5, due);
  run_if_due(group, 6, due);
  run_if_due(group, 7, due);
}

#define EDGE_HANDLER(n)                                                        \
  HANDLER(INT##n##_vect_num) {                                                 \
    begin_handler();                                                           \
    bp_run_line(n);                                                            \
    end_handler();                                                             \
  }
#define KEEP_IF(lines, slot)                                                   \
  if (lines)                                                                   \
  HAL_KEEP_HANDLER(slot)
#define KEEP_EDGE_HANDLER(n)                                                   \
  KEEP_IF(bp_listened_lines >> (n) & 1, INT##n##_vect_num)

EDGE_HANDLER(0)
#ifdef INT1
EDGE_HANDLER(1)
HANDLER(PCINT0_vect_num) { run_group(0); }
HANDLER(PCINT1_vect_num) { run_group(1); }
HANDLER(PCINT2_vect_num) { run_group(2); }
#else
// The console has this handler, if the program reads.
HANDLER(PCINT0_vect_num) {
  if (bp_uses_input)
    console_take_edge();
  else
    run_group(0);
}
#endif
#ifdef INT5
EDGE_HANDLER(2)
EDGE_HANDLER(3)
EDGE_HANDLER(4)
EDGE_HANDLER(5)
#endif

void lines_start(void) {
  KEEP_EDGE_HANDLER(0);
#ifdef INT1
  KEEP_EDGE_HANDLER(1);
  KEEP_IF(lines_of(0), PCINT0_vect_num);
  KEEP_IF(lines_of(1), PCINT1_vect_num);
  KEEP_IF(lines_of(2), PCINT2_vect_num);
#else
  KEEP_IF(lines_of(0) || bp_uses_input, PCINT0_vect_num);
#endif
#ifdef INT5
  KEEP_EDGE_HANDLER(2);
  KEEP_EDGE_HANDLER(3);
  KEEP_EDGE_HANDLER(4);
  KEEP_EDGE_HANDLER(5);
#endif
}

static INLINED uint8_t with_bits(uint8_t byte, uint8_t mask, bool set) {
  return set ? byte | mask : byte & ~mask;
}

// The chip numbers the edges as devices.h does.
static INLINED void listen_for_edge(uint8_t line, uint8_t edge) {
  uint8_t mask = _BV(INT0) << line;
  if (holds_by_masks())
    GPIOR0 &= ~_BV(FLAG_LISTENS_TO_INT0);
  else
    EIMSK &= ~mask;
  if (edge == HAL_NO_EDGE)
    return;
  volatile uint8_t *control = &EICRA + line / 4;
  uint8_t shift = line % 4 * 2;
  *control = (*control & ~(3 << shift)) | edge << shift;
  EIFR = mask;
  if (holds_by_masks())
    GPIOR0 |= _BV(FLAG_LISTENS_TO_INT0);
  else
    EIMSK |= mask;
}

static INLINED void listen_for_change(uint8_t group, uint8_t mask,
                                      uint8_t edge) {
  rising[group] = with_bits(rising[group], mask, edge & HAL_CHANGE);
  falling[group] = with_bits(falling[group], mask,
                             edge == HAL_CHANGE || edge == HAL_FALLING);
  (&PCMSK0)[group] = rising[group] | falling[group];
  // The other edge has to be heard of too, to know the level before this one.
  levels[group] = with_bits(levels[group], mask, PORT_OF_GROUP(group) & mask);
  PCICR |= _BV(PCIE0) << group;
}

INLINED void hal_pin_listen(bp_pin pin, uint8_t line, uint8_t edge) {
  (void)pin;
  if (line < FIRST_CHANGE_LINE)
    listen_for_edge(line, edge);
  else
    listen_for_change(line / 8 - 1, 1 << line % 8, edge);
}

void hal_stop_listening(void) {
  if (holds_by_masks())
    GPIOR0 &= ~_BV(FLAG_LISTENS_TO_INT0);
  else
    EIMSK &= ~(uint8_t)(bp_listened_lines << INT0);
  for (int group = 0; group < GROUPS; ++group)
    if (lines_of(group))
      listen_for_change(group, UINT8_MAX, HAL_NO_EDGE);
}
