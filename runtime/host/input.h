// The top layer of the host's runtime: the ports from which a program reads,
// while its board runs on.

#ifndef BIPLANC_RUNTIME_HOST_INPUT_H
#define BIPLANC_RUNTIME_HOST_INPUT_H

#include "host/board/board.h"

// reader.c

// Reads bytes from a descriptor. Unlike stdio, it can tell whether one waits.
typedef struct {
  int descriptor;
  bool ended;
  size_t next, count;
  uint8_t bytes[4096];
} byte_reader;

// Whether a byte can be taken, after waiting for one if `wait` is set.
bool reader_fill(byte_reader *reader, bool wait);
// The next byte, or -1.
int16_t reader_take(byte_reader *reader, bool wait);

// console.c

void console_start(void);

#endif
