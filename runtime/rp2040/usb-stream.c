// The console's bytes, to and from USB.
//
// Output waits in a backlog, whose oldest byte gives way when it is full. The
// UART paces the program, and a terminal that reads is quicker than that. The
// backlog is in the controller's memory, so it takes no RAM.

#include "firmware/ring.h"
#include "rp2040/usb-console.h"
#include "rp2040/usb.h"

// A terminal that has just opened a port may echo what comes, or discard it.
enum { FRAMES_TO_SETTLE = 100 };
// A host waits for more after a full packet.
enum { LONGEST_OUTPUT = 48 };

static struct {
  bool is_heard;
  uint8_t frames_left;
  // The length of the packet that the host has yet to take.
  uint8_t unsent;
  // Of the packet that has come.
  uint8_t received, unread;
  uint16_t backlog_end, backlog_length;
} stream;

static volatile uint8_t *backlog_at(uint32_t position) {
  return usb_memory(BACKLOG + position % BACKLOG_SIZE);
}

void stream_set_open(bool is_open) {
  stream.is_heard = false;
  stream.frames_left = is_open ? FRAMES_TO_SETTLE : 0;
}

void stream_count_frame(void) {
  if (stream.frames_left)
    stream.is_heard = !--stream.frames_left;
}

void stream_packet_sent(void) { stream.unsent = 0; }

// Input that no one will read is taken all the same, or the terminal would
// hang.
void stream_packet_received(uint8_t length) {
  if (bp_uses_input)
    stream.unread = stream.received = length;
}

static void move_output(void) {
  if (!stream.is_heard || !pipe_is_idle(DATA_IN))
    return;
  // A packet whose offer was withdrawn goes first.
  if (!stream.unsent)
    while (stream.backlog_length && stream.unsent < LONGEST_OUTPUT)
      packet_of(DATA_IN)[stream.unsent++] =
          *backlog_at(stream.backlog_end - stream.backlog_length--);
  if (stream.unsent)
    pipe_offer(DATA_IN, stream.unsent);
}

// The host holds back its next packet until this one has fitted in the ring.
static void move_input(void) {
  while (bp_uses_input && stream.unread && !ring_is_full())
    ring_put(packet_of(DATA_OUT)[stream.received - stream.unread--]);
  if (!stream.unread && pipe_is_idle(DATA_OUT))
    pipe_offer(DATA_OUT, PACKET_SIZE);
}

void stream_move(void) {
  move_output();
  move_input();
  // Each frame looks for room in the ring, so that reading it costs no more.
  if (stream.frames_left || stream.unread)
    SET_BITS(USB_INTE) = USB_INTE_DEV_SOF;
  else
    CLEAR_BITS(USB_INTE) = USB_INTE_DEV_SOF;
}

void stream_discard_input(void) {
  stream.unread = 0;
  move_input();
}

__attribute__((noinline)) void usb_write(uint8_t byte) {
  if (!bp_has_usb_console)
    return;
  uint8_t before = hal_hold();
  *backlog_at(stream.backlog_end++) = byte;
  if (stream.backlog_length < BACKLOG_SIZE)
    ++stream.backlog_length;
  // The handler may be held back for as long as the program prints.
  if (stream.is_heard || USB_INTS)
    usb_serve();
  hal_release(before);
}
