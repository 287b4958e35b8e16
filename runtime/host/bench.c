// Reads what `biplanc run` has attached to the simulated board.

#include "host/internal.h"
#include <limits.h>
#include <stdlib.h>
#include <string.h>

static bench attached;

static unsigned long long take_number(char **text) {
  return strtoull(*text, text, 10);
}

static void add_setting(char *text) {
  bench_setting *more =
      reallocarray(attached.settings, attached.setting_count + 1, sizeof *more);
  if (!more)
    abort();
  attached.settings = more;
  bench_setting *setting = &more[attached.setting_count++];
  setting->us = take_number(&text);
  setting->is_analog = take_number(&text);
  setting->index = take_number(&text) % (UINT8_MAX + 1);
  setting->value = take_number(&text);
}

static void add_part(char *text) {
  bench_part *part = &attached.parts[take_number(&text) % (INT8_MAX + 1)];
  part->is_attached = true;
  for (size_t index = 0; index < sizeof part->registers; ++index)
    part->registers[index] = take_number(&text);
}

// Each line is a letter and what follows from it.
static void read_bench(FILE *file) {
  for (char line[PATH_MAX + 2]; fgets(line, sizeof line, file);) {
    char *end = strchr(line, '\n');
    if (end)
      *end = 0;
    if (line[0] == 's')
      add_setting(line + 1);
    else if (line[0] == 'i')
      add_part(line + 1);
    else if (line[0] == 'p')
      attached.has_spi_part = true;
    else if (line[0] == 'l')
      attached.pin_log = fopen(line + 1, "ae");
    else if (line[0] == 'e')
      attached.eeprom = fopen(line + 1, "r+e");
  }
}

bench *the_bench(void) {
  static bool is_read;
  if (is_read)
    return &attached;
  is_read = true;
  const char *path = getenv("BIPLANC_BENCH");
  FILE *file = path ? fopen(path, "re") : NULL;
  if (file) {
    read_bench(file);
    fclose(file);
  }
  return &attached;
}
