// Starts the USB controller, and hands out its events.

#include "rp2040/usb-console.h"
#include "rp2040/usb.h"

// 12 MHz times 100, divided by 5 and by 5, is the 48 MHz that USB needs.
static void start_usb_clock(void) {
  // After a debugger's reset it may be running, and would glitch.
  CLK_USB_CTRL = 0;
  reset_devices(RESET_PLL_USB);
  PLL_USB_CS = 1;
  PLL_USB_FBDIV = 100;
  CLEAR_BITS(PLL_USB_PWR) = PLL_PD | PLL_VCOPD;
  while (!(PLL_USB_CS & PLL_LOCK))
    ;
  PLL_USB_PRIM = 5 << PLL_POSTDIV1_SHIFT | 5 << PLL_POSTDIV2_SHIFT;
  CLEAR_BITS(PLL_USB_PWR) = PLL_POSTDIVPD;
  CLK_USB_CTRL = CLK_ENABLE;
}

static bool has_met_computer;

bool usb_has_met_computer(void) { return has_met_computer; }

__attribute__((noinline)) void usb_serve(void) {
  // In the order in which they can have come, if several have had to wait.
  uint32_t events = USB_INTS;
  if (events & USB_INTE_BUFF_STATUS) {
    uint32_t done = USB_BUFF_STATUS;
    USB_BUFF_STATUS = done;
    if (done & 1 << DATA_IN) {
      pipe_finish(DATA_IN);
      stream_packet_sent();
    }
    if (done & 1 << DATA_OUT)
      stream_packet_received(pipe_finish(DATA_OUT));
    if (done & 1 << CONTROL_IN) {
      pipe_finish(CONTROL_IN);
      request_packet_sent();
    }
    if (done & 1 << CONTROL_OUT)
      request_packet_received(pipe_finish(CONTROL_OUT));
  }
  if (events & USB_INTE_BUS_RESET) {
    has_met_computer = true;
    USB_SIE_STATUS = USB_STATUS_BUS_RESET;
    requests_reset();
  }
  if (events & USB_INTE_SETUP_REQ) {
    USB_SIE_STATUS = USB_STATUS_SETUP_REC;
    request_begin();
  }
  if (events & USB_INTE_DEV_SOF) {
    // Reading it ends the interrupt.
    (void)USB_SOF_RD;
    stream_count_frame();
  }
  stream_move();
}

HANDLER(USB_SLOT) { usb_serve(); }

void usb_start(void) {
  if (!bp_has_usb_console)
    return;
  start_usb_clock();
  reset_devices(RESET_USBCTRL);
  // No reset clears the controller's memory.
  for (volatile uint32_t *word = &DPRAM_SETUP_PACKET_LOW;
       word != (volatile uint32_t *)usb_memory(FIRST_PACKET); ++word)
    *word = 0;
  USB_MUXING = USB_TO_PHY | USB_SOFTCON;
  // No pin tells the controller of the cable's supply.
  USB_PWR = USB_PWR_VBUS_DETECT | USB_PWR_VBUS_DETECT_OVERRIDE_EN;
  USB_MAIN_CTRL = USB_CONTROLLER_EN;
  USB_INTE = USB_INTE_BUFF_STATUS | USB_INTE_BUS_RESET | USB_INTE_SETUP_REQ;
  USB_SIE_CTRL = USB_EP0_INT_1BUF | USB_PULLUP_EN;
  ENABLE_HANDLER(USB_SLOT);
}

void usb_keep_up(void) {
  if (bp_has_usb_console && handlers_are_held() && USB_INTS)
    usb_serve();
}

void usb_end_next_sleep(void) {
  if (!bp_has_usb_console)
    return;
  nvic(NVIC_ENABLE, USB_SLOT);
  nvic(NVIC_UNPEND, USB_SLOT);
  if (USB_INTS)
    nvic(NVIC_PEND, USB_SLOT);
}

void usb_outlast_halt(void) {
  if (!bp_has_usb_console)
    return;
  nvic(NVIC_ENABLE, USB_SLOT);
  for (;;) {
    usb_serve();
    stream_discard_input();
    nvic(NVIC_UNPEND, USB_SLOT);
    if (!is_in_handler())
      sleep_until_interrupt();
  }
}
