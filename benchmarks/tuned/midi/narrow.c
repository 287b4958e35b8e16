// midi.biplan with each variable in its smallest type.

#include "twin.h"

enum { VOICES = 6 };
enum {
  NOTE_OFF = 0x80,
  NOTE_ON = 0x90,
  CONTROL = 0xB0,
  PROGRAM = 0xC0,
  PRESSURE = 0xD0,
  BEND = 0xE0,
  SYSEX = 0xF0,
  CLOCK = 0xF8
};

static const uint8_t song[] FLASH = {
    0xC0, 5,    0xB0, 7,    100,  0x90, 60,  90, 64,   80,   0xF8, 67,
    85,   0xB0, 64,   127,  0x80, 60,   0,   64, 0,    0x90, 72,   0xF8,
    100,  76,   70,   0xE0, 0,    70,   10,  72, 0xF8, 0x91, 40,   99,
    0xF0, 0x7E, 1,    2,    0xF7, 0x90, 79,  60, 48,   110,  0xD0, 30,
    50,   0xF8, 0xB0, 64,   0,    0x90, 67,  0,  72,   0,    0xE0, 0,
    64,   0x80, 76,   0,    79,   0,    0xF8};
static uint8_t voice_note[VOICES];
static uint8_t voice_level[VOICES];
static uint8_t voice_age[VOICES];
static uint8_t voice_held[VOICES];
static uint8_t noise, program, status, channel, have, need, first, second,
    volume, pedal, pulses;
static int8_t transpose;
static int16_t beats, bend;
static int32_t loudness, stolen;

static uint8_t next_noise(void) {
  noise = (noise * 37 + 11) & 255;
  return noise;
}

static void on_clock(void) {
  int16_t mix = 0;
  pulses++;
  if (pulses == 24) {
    pulses = 0;
    beats++;
  }
  for (uint8_t v = 0; v < VOICES; ++v) {
    if (voice_level[v] > 0) {
      voice_age[v]++;
      voice_level[v]--;
      mix += voice_level[v];
    }
  }
  loudness += mix;
}

static void note_off(uint8_t note) {
  for (uint8_t v = 0; v < VOICES; ++v) {
    if (voice_note[v] == note && voice_held[v]) {
      voice_held[v] = false;
      if (!pedal)
        voice_level[v] = 0;
    }
  }
}

static uint8_t pick_voice(void) {
  uint8_t oldest = 0;
  for (uint8_t v = 0; v < VOICES; ++v) {
    if (voice_level[v] == 0)
      return v;
    if (voice_age[v] > voice_age[oldest])
      oldest = v;
  }
  stolen++;
  return oldest;
}

static void note_on(uint8_t note, uint8_t velocity) {
  uint8_t voice = pick_voice();
  voice_note[voice] = note;
  voice_level[voice] = velocity * volume / 128;
  voice_age[voice] = 0;
  voice_held[voice] = true;
}

static void control_change(uint8_t controller, uint8_t value) {
  if (controller == 7) {
    volume = value;
  } else if (controller == 64) {
    pedal = value >= 64;
    if (!pedal) {
      for (uint8_t v = 0; v < VOICES; ++v) {
        if (!voice_held[v])
          voice_level[v] = 0;
      }
    }
  }
}

static void dispatch(void) {
  switch (status) {
  case NOTE_ON:
    if (second == 0)
      note_off(first + transpose);
    else
      note_on(first + transpose, second);
    break;
  case NOTE_OFF:
    note_off(first + transpose);
    break;
  case CONTROL:
    control_change(first, second);
    break;
  case PROGRAM:
    program = first;
    break;
  case BEND:
    bend = second * 128 + first - 8192;
    break;
  }
}

static void parse(uint8_t byte) {
  if (byte >= CLOCK) {
    if (byte == CLOCK)
      on_clock();
  } else if (byte >= SYSEX) {
    status = 0;
  } else if (byte >= 128) {
    status = byte & 0xF0;
    channel = byte & 0x0F;
    have = 0;
    need = 2;
    if (status == PROGRAM || status == PRESSURE)
      need = 1;
  } else if (status != 0) {
    if (have == 0)
      first = byte;
    else
      second = byte;
    have++;
    if (have == need) {
      have = 0;
      if (channel == 0)
        dispatch();
    }
  }
}

void kernel(void) {
  noise = console_read();
  uint16_t rounds = console_read_word();
  for (uint16_t round = 0; round < rounds; ++round) {
    transpose = (next_noise() >> 4) - 8;
    for (uint8_t i = 0; i < sizeof song; ++i)
      parse(FLASH_U8(song[i]));
  }
  print_line(loudness + stolen * 7 + beats + bend + program);
}
