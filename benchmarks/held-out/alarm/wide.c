// alarm.biplan with every variable 32 bits wide.

#include "twin.h"

enum { ALARMS = 4, LONGEST = 12 };

static uint8_t line[LONGEST];
static int32_t alarm_hour[ALARMS];
static int32_t alarm_minute[ALARMS];
static int32_t alarm_days[ALARMS];
static int32_t noise, today, rung, refused, hour, minute, length, at, new_hour,
    new_minute, ringing, snooze, loudness;

static int32_t next_noise(void) {
  noise = (noise * 37 + 11) & 255;
  return noise;
}

static int32_t read_number(int32_t digits) {
  while (at < length && line[at] == ' ')
    at++;
  int32_t n = -1;
  while (digits > 0 && at < length) {
    if (line[at] < '0' || line[at] > '9')
      break;
    if (n < 0)
      n = 0;
    n = n * 10 + line[at] - '0';
    at++;
    digits--;
  }
  return n;
}

static int32_t read_time(void) {
  new_hour = read_number(2);
  new_minute = read_number(2);
  return new_hour >= 0 && new_hour < 24 && new_minute >= 0 && new_minute < 60;
}

static int32_t execute(void) {
  if (length == 0)
    return false;
  int32_t verb = line[0];
  at = 1;
  if (verb == 's') {
    if (ringing == 0)
      return false;
    ringing = 0;
    snooze = 9;
  } else if (verb == 't') {
    if (!read_time())
      return false;
    hour = new_hour;
    minute = new_minute;
  } else {
    int32_t which = read_number(1);
    if (which < 0 || which >= ALARMS)
      return false;
    if (verb == 'a') {
      if (!read_time())
        return false;
      alarm_hour[which] = new_hour;
      alarm_minute[which] = new_minute;
    } else if (verb == 'd') {
      int32_t days = read_number(3);
      if (days < 0 || days > 127)
        return false;
      alarm_days[which] = days;
    } else {
      return false;
    }
  }
  return true;
}

static void receive(int32_t c) {
  if (c == '\n') {
    if (!execute())
      refused++;
    length = 0;
  } else if (c == 8) {
    if (length > 0)
      length--;
  } else if (length < LONGEST) {
    if (c >= 'A' && c <= 'Z')
      c += 32;
    line[length] = c;
    length++;
  }
}

static void type_number(int32_t n) {
  receive('0' + n / 10);
  receive('0' + n % 10);
}

static void type_command(void) {
  int32_t roll = next_noise();
  if (roll < 170) {
    if (roll < 100)
      receive('a');
    else
      receive('d');
    receive('0' + next_noise() / 56);
    receive(' ');
    if (roll < 100)
      type_number(next_noise() / 10);
    type_number(next_noise() / 4);
  } else if (roll < 190) {
    receive('T');
    receive(' ');
    type_number(next_noise() / 10);
    type_number(next_noise() / 4);
  } else {
    if (roll > 240) {
      receive('x');
      receive(8);
    }
    receive('s');
  }
  receive('\n');
}

static void pass_minute(void) {
  minute++;
  if (minute < 60)
    return;
  minute = 0;
  hour++;
  if (hour < 24)
    return;
  hour = 0;
  today = today * 2;
  if (today > 64)
    today = 1;
}

static void start_ringing(void) {
  ringing = 45;
  loudness = 10;
}

static void check_alarms(void) {
  for (int32_t n = 0; n < ALARMS; ++n) {
    if (alarm_minute[n] == minute && alarm_hour[n] == hour) {
      if ((alarm_days[n] & today) != 0)
        start_ringing();
    }
  }
  if (snooze > 0) {
    snooze--;
    if (snooze == 0)
      start_ringing();
  }
}

static void ring(void) {
  if (ringing == 0)
    return;
  ringing--;
  if (loudness < 200)
    loudness += 15;
  rung += loudness;
}

void kernel(void) {
  noise = console_read();
  int32_t rounds = console_read_word();
  today = 1;
  for (int32_t round = 0; round < rounds; ++round) {
    type_command();
    for (int32_t i = 0; i < 60; ++i) {
      pass_minute();
      check_alarms();
      ring();
    }
  }
  print_line(rung + refused * 100 + hour * 60 + minute);
}
