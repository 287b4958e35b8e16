// What the parts of the console on USB share. It is a serial port of the CDC
// class, in the abstract control model.
//
// Every function here is called with handlers held back.

#ifndef BIPLANC_RUNTIME_RP2040_USB_H
#define BIPLANC_RUNTIME_RP2040_USB_H

#include "rp2040/usb-registers.h"

// False if the program's C handles the controller's interrupt itself.
extern const bool bp_has_usb_console;

// The host's IN is the board's output. No notice is ever sent, but the class
// has to have an endpoint for them.
enum { CONTROL_IN, CONTROL_OUT, DATA_IN, DATA_OUT, NOTICE_IN, PIPES };
#define ADDRESS_OF_PIPE(pipe) ((pipe) / 2 | ((pipe) % 2 ? 0 : 0x80))
enum { BULK = 2, INTERRUPT = 3 };
enum { PACKET_SIZE = 64 };
enum { CONTROL_INTERFACE, DATA_INTERFACE, INTERFACES };
enum { THE_CONFIGURATION = 1 };

// Offsets in the controller's memory. The chip fixes the first, which both of
// the control pipes use.
enum { FIRST_PACKET = 0x100, BACKLOG = 0x800, BACKLOG_SIZE = 0x800 };

static inline uint32_t packet_offset(uint8_t pipe) {
  return FIRST_PACKET + (pipe < DATA_IN ? 0 : pipe * PACKET_SIZE);
}

static inline volatile uint8_t *usb_memory(uint32_t offset) {
  return (volatile uint8_t *)&DPRAM_SETUP_PACKET_LOW + offset;
}

static inline volatile uint8_t *packet_of(uint8_t pipe) {
  return usb_memory(packet_offset(pipe));
}

// usb-controller.c

// Deals with whatever the host has done, and moves data on.
void usb_serve(void);

// usb-pipes.c

// Lets the host take the pipe's packet, or fill it with up to so many bytes.
void pipe_offer(uint8_t pipe, uint8_t length);
// Whether a packet can be offered.
bool pipe_is_idle(uint8_t pipe);
bool pipe_is_stalled(uint8_t pipe);
void pipe_stall(uint8_t pipe);
// Ends a stall, and withdraws any offer.
void pipe_reset(uint8_t pipe);
// Notes that the host has taken up the offer, and gives the packet's length.
uint8_t pipe_finish(uint8_t pipe);
// Opens or closes all but the control pipes.
void pipes_configure(bool is_on);

// usb-requests.c

void requests_reset(void);
void request_begin(void);
void request_packet_sent(void);
void request_packet_received(uint8_t length);

// usb-descriptors.c

// Takes a request's type and index. Gives the length, or 0 if there is none.
uint8_t find_descriptor(uint16_t which, const uint8_t **bytes);

// usb-stream.c

void stream_set_open(bool is_open);
void stream_count_frame(void);
void stream_packet_sent(void);
void stream_packet_received(uint8_t length);
void stream_move(void);
void stream_discard_input(void);

// bootloader.c

// Restarts the chip as the drive RPI-RP2.
_Noreturn void enter_bootloader(void);

#endif
