// The socket to the bench that `biplanc run` has attached.

#include "host/board/board.h"
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>

typedef struct {
  effect *items;
  size_t next, count;
} queue;

static FILE *to_bench, *from_bench;
static uint64_t wake_time = UINT64_MAX;
static uint8_t stage = FREE;
static uint8_t interests[PINS];
static bool wants_output;
static queue on_pins, typed;

bool has_bench(void) { return to_bench; }
uint64_t bench_wake_time(void) { return wake_time; }
uint8_t bench_stage(void) { return stage; }
uint8_t bench_interest(bp_pin pin) { return interests[pin]; }
bool bench_wants_output(void) { return wants_output; }

static void put(queue *own, effect item) {
  if (own->next == own->count)
    own->next = own->count = 0;
  effect *more = reallocarray(own->items, own->count + 1, sizeof *more);
  if (!more)
    abort();
  own->items = more;
  more[own->count++] = item;
}

bool bench_take_effect(effect *taken) {
  if (on_pins.next == on_pins.count)
    return false;
  *taken = on_pins.items[on_pins.next++];
  return true;
}

bool bench_has_typed(void) { return typed.next < typed.count; }

uint8_t bench_take_typed(void) { return typed.items[typed.next++].value; }

// Commands that the program runs get neither the socket nor its name.
bool link_start(void) {
  const char *number = getenv("BIPLANC_BENCH");
  if (!number)
    return false;
  int socket = (int)strtol(number, NULL, 10);
  unsetenv("BIPLANC_BENCH");
  if (fcntl(socket, F_SETFD, FD_CLOEXEC) != 0)
    return false;
  int copy = fcntl(socket, F_DUPFD_CLOEXEC, socket);
  from_bench = copy < 0 ? NULL : fdopen(copy, "r");
  to_bench = from_bench ? fdopen(socket, "w") : NULL;
  return to_bench;
}

static uint64_t take_number(char **text) { return strtoull(*text, text, 10); }

static void take_effects(char *text) {
  while (*text == ' ') {
    effect next;
    next.kind = take_number(&text);
    next.index = take_number(&text);
    next.value = take_number(&text);
    if (next.kind == INTEREST_IN_PIN)
      interests[next.index] = next.value;
    else if (next.kind == INTEREST_IN_CONSOLE)
      wants_output = next.value != NO_INTEREST;
    else
      put(next.kind == TYPED ? &typed : &on_pins, next);
  }
}

static unsigned take_answer(void) {
  static char *line;
  static size_t room;
  if (!write_out(to_bench) || getline(&line, &room, from_bench) <= 0) {
    fail("the bench has gone");
    exit_if_failed();
    abort();
  }
  char *text = line;
  unsigned result = take_number(&text);
  wake_time = take_number(&text);
  if (wake_time == INT64_MAX)
    wake_time = UINT64_MAX;
  stage = take_number(&text);
  take_effects(text);
  return result;
}

unsigned link_send(char letter, uint64_t time, unsigned first, unsigned second,
                   unsigned third) {
  signals_hold();
  fprintf(to_bench, "%c%" PRIu64 " %u %u %u\n", letter, time, first, second,
          third);
  signals_release();
  if (letter >= 'a')
    return 0;
  // A busy computer may be slow to answer, which the program must not see.
  uint64_t asked = nanoseconds_since_start();
  unsigned result = take_answer();
  clock_set_back_to(asked);
  if (stage == OVER) {
    streams_close();
    exit_if_failed();
    exit(EXIT_SUCCESS);
  }
  return result;
}
