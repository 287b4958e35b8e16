// The USB controller's endpoints, a packet at a time.

#include "rp2040/usb.h"

// A bit for each pipe. Packets are marked DATA0 and DATA1 by turns.
static uint8_t idle_pipes, stalled_pipes, pipes_at_data1;

void pipe_offer(uint8_t pipe, uint8_t length) {
  uint32_t control = length | (pipe % 2 ? 0 : BUFFER_FULL_0) |
                     (pipes_at_data1 >> pipe & 1 ? BUFFER_PID_0 : 0);
  idle_pipes &= ~(1 << pipe);
  DPRAM_EP_BUFFER_CONTROL(pipe) = control;
  // The controller has a slower clock, and must see the rest before this bit.
  spin(4);
  DPRAM_EP_BUFFER_CONTROL(pipe) = control | BUFFER_AVAILABLE_0;
}

bool pipe_is_idle(uint8_t pipe) {
  return (idle_pipes & ~stalled_pipes) >> pipe & 1;
}

bool pipe_is_stalled(uint8_t pipe) { return stalled_pipes >> pipe & 1; }

void pipe_stall(uint8_t pipe) {
  stalled_pipes |= 1 << pipe;
  DPRAM_EP_BUFFER_CONTROL(pipe) = BUFFER_STALL;
}

void pipe_reset(uint8_t pipe) {
  DPRAM_EP_BUFFER_CONTROL(pipe) = 0;
  idle_pipes |= 1 << pipe;
  stalled_pipes &= ~(1 << pipe);
  // A request's set-up packet has been its DATA0.
  if (pipe < DATA_IN)
    pipes_at_data1 |= 1 << pipe;
  else
    pipes_at_data1 &= ~(1 << pipe);
}

uint8_t pipe_finish(uint8_t pipe) {
  idle_pipes |= 1 << pipe;
  pipes_at_data1 ^= 1 << pipe;
  return DPRAM_EP_BUFFER_CONTROL(pipe) & BUFFER_LENGTH_0;
}

void pipes_configure(bool is_on) {
  for (int pipe = DATA_IN; pipe < PIPES; ++pipe) {
    uint32_t type = pipe == NOTICE_IN ? INTERRUPT : BULK;
    pipe_reset(pipe);
    DPRAM_EP_CONTROL(pipe) = (is_on ? EP_ENABLE : 0) | EP_INTERRUPT_PER_BUFF |
                             type << EP_ENDPOINT_TYPE_SHIFT |
                             packet_offset(pipe);
  }
  if (!is_on)
    idle_pipes = 0;
}
