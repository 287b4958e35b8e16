// Interrupts from pins. A line is the chip's number of its pin.
//
// GPIOTE has four channels, each of which remembers an edge of one input. For
// any other pin the chip only signals that it is at the level that it is set to
// sense. So each of those senses the level that it is not at, and the handler
// finds the edges, but not those of a pulse that has already ended.

#include "nrf51/nrf51.h"

// QEMU has no GPIOTE. This is read from flash, so that
// lib/Emulate/Qemu/Qemu.cpp can put the address of its own there.
const uint32_t bp_gpiote = GPIOTE_ADDRESS;
static uint32_t gpiote(void) { return *(const volatile uint32_t *)&bp_gpiote; }

static uint32_t rising, falling;
// The pins that have no channel, and their levels.
static uint32_t sensed, levels;
// The pin of each channel, plus 1 so that a free channel has 0.
static uint8_t owners[GPIOTE_CHANNELS];

// The pins of channels that have had an edge round a deep sleep.
static uint32_t woken;

static void sense(bp_pin pin, uint32_t level) {
  GPIO_PIN_CNF(pin) = (GPIO_PIN_CNF(pin) & ~GPIO_SENSE) | level;
}

static void sense_change(bp_pin pin) {
  sense(pin, levels >> pin & 1 ? GPIO_SENSE_LOW : GPIO_SENSE_HIGH);
}

static uint32_t take_channels_edges(void) {
  uint32_t base = gpiote(), due = 0;
  for (int channel = 0; channel < GPIOTE_CHANNELS; ++channel) {
    if (owners[channel] && GPIOTE_EVENTS_IN(base, channel)) {
      GPIOTE_EVENTS_IN(base, channel) = 0;
      due |= 1UL << (owners[channel] - 1);
    }
  }
  return due;
}

HANDLER(GPIOTE_SLOT) {
  GPIOTE_EVENTS_PORT(gpiote()) = 0;
  uint32_t changed = (GPIO_IN ^ levels) & sensed;
  levels ^= changed;
  uint32_t due = take_channels_edges() |
                 (changed & ((levels & rising) | (~levels & falling)));
  if (bp_sleeps_deep) {
    due |= woken;
    woken = 0;
  }
  for (bp_pin pin = 0; changed | due; ++pin, changed >>= 1, due >>= 1) {
    // An earlier pin's handler may have turned this one off.
    if (changed & sensed >> pin & 1)
      sense_change(pin);
    if (due & (rising | falling) >> pin & 1)
      bp_run_line(pin);
  }
  // The pins share one signal, which has no new edge if it has stayed up.
  if ((GPIO_IN ^ levels) & sensed)
    nvic(NVIC_PEND, GPIOTE_SLOT);
}

void lines_start(void) {
  if (!bp_listened_lines)
    return;
  GPIOTE_INTENSET(gpiote()) = GPIOTE_INTEN_ALL;
  ENABLE_HANDLER(GPIOTE_SLOT);
}

// Gives GPIOTE_CHANNELS if there is none.
static int find_channel(uint8_t owner) {
  int channel = 0;
  while (channel < GPIOTE_CHANNELS && owners[channel] != owner)
    ++channel;
  return channel;
}

static void set_channel(int channel, uint8_t owner, uint32_t config) {
  owners[channel] = owner;
  GPIOTE_CONFIG(gpiote(), channel) = config;
  // A new setting can itself raise the event.
  GPIOTE_EVENTS_IN(gpiote(), channel) = 0;
}

static bool is_output(bp_pin pin) {
  return GPIO_PIN_CNF(pin) & GPIO_DIR_OUTPUT;
}

static INLINED uint32_t edges_of(bp_pin pin) {
  uint32_t mask = 1UL << pin;
  return (rising & mask ? GPIOTE_LO_TO_HI : 0) |
         (falling & mask ? GPIOTE_HI_TO_LO : 0);
}

static INLINED void listen_by_channel(int channel, bp_pin pin, uint32_t edges) {
  set_channel(channel, pin + 1, GPIOTE_EVENT_MODE | pin << GPIOTE_PSEL | edges);
}

static void connect(bp_pin pin) {
  uint32_t mask = 1UL << pin;
  int channel = find_channel(pin + 1);
  if (channel < GPIOTE_CHANNELS)
    set_channel(channel, 0, 0);
  sensed &= ~mask;
  sense(pin, 0);
  uint32_t edges = edges_of(pin);
  if (!edges)
    return;
  channel = find_channel(0);
  // A channel would make its pin an input.
  if (channel < GPIOTE_CHANNELS && !is_output(pin)) {
    listen_by_channel(channel, pin, edges);
  } else {
    sensed |= mask;
    sense_change(pin);
  }
}

static void note_level(bp_pin pin) {
  levels = (levels & ~(1UL << pin)) | (uint32_t)hal_pin_read(pin) << pin;
}

void lines_note_output(bp_pin pin) {
  if (find_channel(pin + 1) < GPIOTE_CHANNELS) {
    note_level(pin);
    connect(pin);
  }
}

// A channel needs the clock, so its pin is sensed instead.
void lines_power_down(void) {
  if (!bp_listened_lines)
    return;
  for (int channel = 0; channel < GPIOTE_CHANNELS; ++channel) {
    if (!owners[channel])
      continue;
    note_level(owners[channel] - 1);
    sense_change(owners[channel] - 1);
    woken |= take_channels_edges();
    set_channel(channel, owners[channel], 0);
  }
}

void lines_power_up(void) {
  if (!bp_listened_lines)
    return;
  for (int channel = 0; channel < GPIOTE_CHANNELS; ++channel) {
    if (!owners[channel])
      continue;
    bp_pin pin = owners[channel] - 1;
    listen_by_channel(channel, pin, edges_of(pin));
    uint32_t now = GPIO_IN;
    woken |= (now ^ levels) & ((now & rising) | (~now & falling)) & 1UL << pin;
    sense(pin, 0);
  }
  if (woken)
    nvic(NVIC_PEND, GPIOTE_SLOT);
}

void hal_pin_listen(bp_pin pin, uint8_t line, uint8_t edge) {
  uint32_t mask = 1UL << line;
  rising = (rising & ~mask) | (edge & HAL_CHANGE ? mask : 0);
  falling = (falling & ~mask) |
            (edge == HAL_CHANGE || edge == HAL_FALLING ? mask : 0);
  note_level(pin);
  connect(pin);
}

void hal_stop_listening(void) {
  for (bp_pin pin = 0; pin < 32; ++pin)
    if ((rising | falling) >> pin & 1)
      hal_pin_listen(pin, pin, HAL_NO_EDGE);
}
