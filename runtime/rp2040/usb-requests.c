// The host's requests: those of chapter 9 of USB 2.0, and a serial port's.

#include "rp2040/usb.h"

// A set-up packet's first two bytes.
enum { TO_INTERFACE = 1, TO_ENDPOINT = 2, OF_CLASS = 0x20, READS = 0x80 };
enum {
  GET_STATUS = 0 << 8 | READS,
  CLEAR_FEATURE = 1 << 8,
  SET_FEATURE = 3 << 8,
  SET_ADDRESS = 5 << 8,
  GET_DESCRIPTOR = 6 << 8 | READS,
  GET_CONFIGURATION = 8 << 8 | READS,
  SET_CONFIGURATION = 9 << 8,
  GET_INTERFACE = 10 << 8 | READS | TO_INTERFACE,
  SET_LINE_CODING = 0x20 << 8 | OF_CLASS | TO_INTERFACE,
  GET_LINE_CODING = 0x21 << 8 | OF_CLASS | TO_INTERFACE | READS,
  SET_CONTROL_LINE_STATE = 0x22 << 8 | OF_CLASS | TO_INTERFACE,
};
enum { ENDPOINT_HALT = 0, TERMINAL_IS_READY = 1 };
enum { LINE_CODING_SIZE = 7, BOOTLOADER_BAUD = 1200 };

static struct {
  uint16_t kind, value;
  uint8_t unsent;
  const uint8_t *reply;
} request;

static bool is_configured, is_terminal_ready;
// The host may read this back, but it has no effect on the pins.
static struct {
  uint32_t baud;
  uint8_t stop_bits, parity, data_bits;
} line_coding = {115200, 0, 0, 8};

static void send_reply_packet(void) {
  uint8_t length = request.unsent < PACKET_SIZE ? request.unsent : PACKET_SIZE;
  request.unsent -= length;
  for (uint8_t i = 0; i < length; ++i)
    packet_of(CONTROL_IN)[i] = *request.reply++;
  pipe_offer(CONTROL_IN, length);
}

static bool reply_with(const void *bytes, uint8_t length) {
  request.reply = bytes;
  request.unsent = length;
  return length;
}

static bool reply_with_flag(bool flag, uint8_t length) {
  static const uint8_t one_then_zeros[] = {1, 0, 0};
  return reply_with(one_then_zeros + !flag, length);
}

static void set_terminal_ready(bool is_ready) {
  if (is_ready != is_terminal_ready)
    stream_set_open(is_ready);
  is_terminal_ready = is_ready;
}

static void configure(bool is_on) {
  is_configured = is_on;
  set_terminal_ready(false);
  pipes_configure(is_on);
}

static bool take_endpoint_request(uint16_t address) {
  uint8_t pipe = address % 16 * 2 + !(address & 0x80);
  if (address & ~0x8F || pipe >= (is_configured ? PIPES : DATA_IN))
    return false;
  if (request.kind == (GET_STATUS | TO_ENDPOINT))
    return reply_with_flag(pipe_is_stalled(pipe), 2);
  if (request.value != ENDPOINT_HALT)
    return false;
  if (request.kind == (CLEAR_FEATURE | TO_ENDPOINT)) {
    pipe_reset(pipe);
    return true;
  }
  if (pipe < DATA_IN)
    return false;
  pipe_stall(pipe);
  return true;
}

// Tells whether the request is one that the board takes, as things stand.
static bool take_request(uint16_t index, uint16_t length) {
  bool is_for_port = is_configured && index == CONTROL_INTERFACE;
  bool is_for_interface = is_configured && index < INTERFACES;
  if (request.kind == SET_LINE_CODING)
    return is_for_port && length == LINE_CODING_SIZE;
  if (length && !(request.kind & READS))
    return false;
  switch (request.kind) {
  case GET_STATUS:
    return reply_with_flag(false, 2);
  case GET_STATUS | TO_INTERFACE:
    return is_for_interface && reply_with_flag(false, 2);
  case GET_STATUS | TO_ENDPOINT:
  case CLEAR_FEATURE | TO_ENDPOINT:
  case SET_FEATURE | TO_ENDPOINT:
    return take_endpoint_request(index);
  case SET_ADDRESS:
    return request.value < 128;
  case GET_DESCRIPTOR:
    request.unsent = find_descriptor(request.value, &request.reply);
    return request.unsent;
  case GET_CONFIGURATION:
    return reply_with_flag(is_configured, 1);
  case SET_CONFIGURATION:
    if (request.value > THE_CONFIGURATION)
      return false;
    configure(request.value);
    return true;
  case GET_INTERFACE:
    return is_for_interface && reply_with_flag(false, 1);
  case GET_LINE_CODING:
    return is_for_port && reply_with(&line_coding, LINE_CODING_SIZE);
  // Some hosts address this to the device.
  case SET_CONTROL_LINE_STATE & ~TO_INTERFACE:
  case SET_CONTROL_LINE_STATE:
    if (is_for_port)
      set_terminal_ready(request.value & TERMINAL_IS_READY);
    return is_for_port;
  default:
    return false;
  }
}

static bool has_reply(uint8_t number) {
  return number == GET_STATUS >> 8 || number == GET_DESCRIPTOR >> 8 ||
         number == GET_CONFIGURATION >> 8 || number == GET_INTERFACE >> 8 ||
         number == GET_LINE_CODING >> 8;
}

// The next set-up packet ends this.
static void refuse_request(void) {
  USB_EP_STALL_ARM = USB_ARM_EP0_IN | USB_ARM_EP0_OUT;
  pipe_stall(CONTROL_IN);
  pipe_stall(CONTROL_OUT);
}

static void abandon_request(void) {
  request.unsent = 0;
  pipe_reset(CONTROL_IN);
  pipe_reset(CONTROL_OUT);
}

void requests_reset(void) {
  USB_ADDR_ENDP = 0;
  abandon_request();
  configure(false);
}

void request_begin(void) {
  uint32_t low = DPRAM_SETUP_PACKET_LOW, high = DPRAM_SETUP_PACKET_HIGH;
  uint16_t length = high >> 16;
  abandon_request();
  // With no data to move, the bit for the direction means nothing.
  if (!length)
    low = has_reply(low >> 8) ? low | READS : low & ~READS;
  request.kind = low;
  request.value = low >> 16;
  if (!take_request(high, length)) {
    refuse_request();
    return;
  }
  if (request.unsent > length)
    request.unsent = length;
  // Its data, or the empty packet with which the host ends a reply, which it
  // may do early.
  if (length)
    pipe_offer(CONTROL_OUT, PACKET_SIZE);
  // With nothing to send, this is the acknowledgement.
  if (request.kind != SET_LINE_CODING)
    send_reply_packet();
}

// What these do has to wait until the host has the acknowledgement.
void request_packet_sent(void) {
  if (request.unsent)
    send_reply_packet();
  else if (request.kind == SET_ADDRESS)
    USB_ADDR_ENDP = request.value;
  else if ((request.kind & (OF_CLASS | READS)) == OF_CLASS &&
           line_coding.baud == BOOTLOADER_BAUD && !is_terminal_ready)
    enter_bootloader();
}

void request_packet_received(uint8_t length) {
  // The host has ended a reply. A packet that is still on offer, as when its
  // acknowledgement was lost, could pass for the next request's.
  if (request.kind != SET_LINE_CODING) {
    abandon_request();
    return;
  }
  if (length != LINE_CODING_SIZE) {
    refuse_request();
    return;
  }
  for (uint8_t i = 0; i < length; ++i)
    ((uint8_t *)&line_coding)[i] = packet_of(CONTROL_OUT)[i];
  send_reply_packet();
}
