// queues.biplan with every variable 32 bits wide.

#include "twin.h"

enum {
  RX_SIZE = 48,
  TX_SIZE = 32,
  HIGH_WATER = 36,
  LOW_WATER = 8,
  ESCAPE = 27
};

static uint8_t rx[RX_SIZE];
static uint8_t tx[TX_SIZE];
static int32_t noise, sent, dropped, pauses, fullest, rx_count, rx_head,
    rx_tail, tx_head, tx_tail, burst, paused, busy;

static void rx_put(int32_t byte) {
  if (rx_count == RX_SIZE) {
    dropped++;
    return;
  }
  rx[rx_head] = byte;
  rx_head++;
  if (rx_head == RX_SIZE)
    rx_head = 0;
  rx_count++;
  if (rx_count > fullest)
    fullest = rx_count;
}

static int32_t next_noise(void) {
  noise = (noise * 37 + 11) & 255;
  return noise;
}

static void receive(void) {
  if (burst > 0) {
    burst--;
    rx_put(next_noise());
  } else if (!paused && next_noise() < 60) {
    burst = next_noise() / 8;
  }
  if (!paused && rx_count >= HIGH_WATER) {
    paused = true;
    pauses++;
  } else if (paused && rx_count <= LOW_WATER) {
    paused = false;
  }
}

static int32_t tx_free(void) {
  int32_t used = tx_head - tx_tail;
  if (used < 0)
    used += TX_SIZE;
  return TX_SIZE - 1 - used;
}

static int32_t rx_get(void) {
  int32_t byte = rx[rx_tail];
  rx_tail++;
  if (rx_tail >= RX_SIZE)
    rx_tail = 0;
  rx_count--;
  return byte;
}

static void tx_put(int32_t byte) {
  tx[tx_head] = byte;
  tx_head = (tx_head + 1) % TX_SIZE;
}

static void forward(void) {
  while (rx_count > 0 && tx_free() >= 2) {
    int32_t byte = rx_get();
    if (byte < 32) {
      tx_put(ESCAPE);
      tx_put(byte + 64);
    } else {
      tx_put(byte);
    }
  }
}

static void transmit(void) {
  if (busy > 0) {
    busy--;
  } else if (tx_head != tx_tail) {
    sent += tx[tx_tail];
    tx_tail = (tx_tail + 1) % TX_SIZE;
    busy = 1;
  }
}

void kernel(void) {
  noise = console_read();
  int32_t rounds = console_read_word();
  for (int32_t round = 0; round < rounds; ++round) {
    for (int32_t tick = 0; tick < 100; ++tick) {
      receive();
      forward();
      transmit();
    }
  }
  print_line(sent + dropped * 10 + pauses + fullest);
}
