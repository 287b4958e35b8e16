// nmea.biplan with every variable 32 bits wide.

#include "twin.h"
#include <string.h>

enum { WAITING = 0, IN_BODY = 1, SUM_HIGH = 2, SUM_LOW = 3 };
enum { OTHER = 0, GGA = 1, VTG = 2 };

static char fix[64];
static char course[64];
static int32_t noise, track, bad, value, decimals, in_fraction, negative,
    length, state, sum, field, kind, claimed, latitude, fraction, longitude,
    quality, satellites, altitude, heading, speed;

static int32_t next_noise(void) {
  noise = (noise * 37 + 11) & 255;
  return noise;
}

static void start_field(void) {
  value = 0;
  decimals = 0;
  in_fraction = false;
  negative = false;
  length = 0;
}

static void end_field(void) {
  if (negative)
    value = -value;
  if (kind == GGA) {
    switch (field) {
    case 2:
      latitude = value;
      fraction = decimals;
      break;
    case 3:
      if (negative)
        latitude = -latitude;
      break;
    case 4:
      longitude = value;
      break;
    case 5:
      if (negative)
        longitude = -longitude;
      break;
    case 6:
      quality = value;
      break;
    case 7:
      satellites = value;
      break;
    case 9:
      altitude = value;
      break;
    }
  } else if (kind == VTG) {
    if (field == 1)
      heading = value;
    if (field == 7)
      speed = value;
  }
}

static void add_to_field(int32_t c) {
  length++;
  if (field == 0) {
    if (length == 3 && c == 'G')
      kind = GGA;
    if (length == 3 && c == 'V')
      kind = VTG;
    if (length == 5 && kind == GGA && c != 'A')
      kind = OTHER;
    if (length == 5 && kind == VTG && c != 'G')
      kind = OTHER;
  } else if (c >= '0' && c <= '9') {
    if (in_fraction) {
      if (length < 12)
        decimals = decimals * 10 + (c - '0');
    } else if (value < 3000) {
      value = value * 10 + (c - '0');
    }
  } else if (c == '.') {
    in_fraction = true;
  } else if (c == '-' || c == 'S' || c == 'W') {
    negative = true;
  }
}

static int32_t hex_digit(int32_t c) {
  if (c >= '0' && c <= '9')
    return c - '0';
  if (c >= 'A' && c <= 'F')
    return c - 'A' + 10;
  return -1;
}

static void accept(void) {
  if (kind == GGA && quality > 0 && satellites >= 4)
    track += latitude + longitude + fraction + altitude;
  else if (kind == VTG && speed > 2)
    track += heading;
}

static void feed(int32_t c) {
  if (c == '$') {
    state = IN_BODY;
    sum = 0;
    field = 0;
    kind = OTHER;
    start_field();
  } else if (state == IN_BODY) {
    if (c == '*') {
      end_field();
      state = SUM_HIGH;
    } else if (c == '\r' || c == '\n') {
      bad++;
      state = WAITING;
    } else {
      sum = sum ^ c;
      if (c == ',') {
        end_field();
        field++;
        start_field();
      } else {
        add_to_field(c);
      }
    }
  } else if (state == SUM_HIGH) {
    claimed = hex_digit(c);
    state = SUM_LOW;
  } else if (state == SUM_LOW) {
    int32_t digit = hex_digit(c);
    if (claimed >= 0 && digit >= 0 && claimed * 16 + digit == sum)
      accept();
    else
      bad++;
    state = WAITING;
  }
}

void kernel(void) {
  noise = console_read();
  int32_t rounds = console_read_word();
  static const char fix_text[] FLASH =
      "$GPGGA,093412,5213.41,N,00007.85,W,1,07,1.3,-12.5,M*1A\r\n";
  COPY_FLASH_TEXT(fix, fix_text);
  static const char course_text[] FLASH =
      "$GPVTG,271.4,T,,M,12.6,N,23.3,K*67\r\n";
  COPY_FLASH_TEXT(course, course_text);
  for (int32_t round = 0; round < rounds; ++round) {
    int32_t damaged = next_noise();
    int32_t at = 0;
    while (fix[at] != 0) {
      if (at == damaged)
        feed('7');
      else
        feed(fix[at]);
      at++;
    }
    at = 0;
    while (course[at] != 0) {
      if (at + 60 == damaged)
        feed(',');
      else
        feed(course[at]);
      at++;
    }
  }
  print_line(track + bad * 1000);
}
