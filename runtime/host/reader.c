// Input that can be looked at without waiting.

#include "host/input.h"
#include <errno.h>
#include <poll.h>
#include <unistd.h>

bool reader_fill(byte_reader *reader, bool wait) {
  while (reader->next == reader->count && !reader->ended) {
    // Whoever is to answer has to see the question first.
    streams_flush();
    struct pollfd request = {.fd = reader->descriptor, .events = POLLIN};
    int patience_ms = bp_uses_handlers ? 1 : -1;
    int ready = poll(&request, 1, wait ? patience_ms : 0);
    if (ready == 0 && !wait)
      return false;
    if (ready == 0) {
      hal_expect_handlers();
      continue;
    }
    ssize_t count = ready < 0 ? -1
                              : read(reader->descriptor, reader->bytes,
                                     sizeof reader->bytes);
    if (count < 0 && (errno == EINTR || errno == EAGAIN))
      continue;
    reader->ended = count <= 0;
    reader->next = 0;
    reader->count = reader->ended ? 0 : count;
  }
  return !reader->ended;
}

int16_t reader_take(byte_reader *reader, bool wait) {
  return reader_fill(reader, wait) ? reader->bytes[reader->next++] : -1;
}
