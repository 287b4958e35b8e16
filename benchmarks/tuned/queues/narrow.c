// queues.biplan with each variable in its smallest type.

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
static uint8_t noise, dropped, fullest, rx_count, rx_head, rx_tail, tx_head,
    tx_tail, burst, paused, busy;
static uint16_t pauses;
static int32_t sent;

static void rx_put(uint8_t byte) {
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

static uint8_t next_noise(void) {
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

static uint8_t tx_free(void) {
  int8_t used = tx_head - tx_tail;
  if (used < 0)
    used += TX_SIZE;
  return TX_SIZE - 1 - used;
}

static uint8_t rx_get(void) {
  uint8_t byte = rx[rx_tail];
  rx_tail++;
  if (rx_tail >= RX_SIZE)
    rx_tail = 0;
  rx_count--;
  return byte;
}

static void tx_put(uint8_t byte) {
  tx[tx_head] = byte;
  tx_head = (uint8_t)(tx_head + 1) % TX_SIZE;
}

static void forward(void) {
  while (rx_count > 0 && tx_free() >= 2) {
    uint8_t byte = rx_get();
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
    tx_tail = (uint8_t)(tx_tail + 1) % TX_SIZE;
    busy = 1;
  }
}

void kernel(void) {
  noise = console_read();
  uint16_t rounds = console_read_word();
  for (uint16_t round = 0; round < rounds; ++round) {
    for (uint8_t tick = 0; tick < 100; ++tick) {
      receive();
      forward();
      transmit();
    }
  }
  print_line(sent + (int32_t)dropped * 10 + pauses + fullest);
}
