// The settings of a serial line, for programs and for biplanc's monitor.
//
// Only Linux's own termios2 takes any rate. It clashes with <termios.h>.

#ifndef BIPLANC_RUNTIME_HOST_LINE_H
#define BIPLANC_RUNTIME_HOST_LINE_H

#include <asm/termbits.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/ioctl.h>

// Other programs, such as stty, can read a rate only by its name.
static inline tcflag_t line_name_of_rate(uint32_t baud) {
#define NAMED(rate)                                                            \
  case rate:                                                                   \
    return B##rate
  // clang-format off
  switch (baud) {
    NAMED(50); NAMED(75); NAMED(110); NAMED(134); NAMED(150); NAMED(200);
    NAMED(300); NAMED(600); NAMED(1200); NAMED(1800); NAMED(2400); NAMED(4800);
    NAMED(9600); NAMED(19200); NAMED(38400); NAMED(57600); NAMED(115200);
    NAMED(230400); NAMED(460800); NAMED(500000); NAMED(576000); NAMED(921600);
    NAMED(1000000); NAMED(1152000); NAMED(1500000); NAMED(2000000);
    NAMED(2500000); NAMED(3000000); NAMED(3500000); NAMED(4000000);
  default:
    return BOTHER;
  }
  // clang-format on
#undef NAMED
}

// Raw bytes, 8N1, with no flow control. False if the port cannot keep the rate.
static inline bool line_configure(int descriptor, uint32_t baud) {
  struct termios2 line;
  if (!baud || ioctl(descriptor, TCGETS2, &line) != 0)
    return false;
  line.c_iflag = line.c_oflag = line.c_lflag = 0;
  line.c_cflag =
      (line.c_cflag & HUPCL) | CS8 | CLOCAL | CREAD | line_name_of_rate(baud);
  line.c_ispeed = line.c_ospeed = baud;
  line.c_cc[VMIN] = 1;
  line.c_cc[VTIME] = 0;
  // A driver does not refuse a rate, but tells which one it has taken instead.
  return ioctl(descriptor, TCSETS2, &line) == 0 &&
         ioctl(descriptor, TCGETS2, &line) == 0 &&
         (line.c_ospeed > baud ? line.c_ospeed - baud : baud - line.c_ospeed) <=
             baud / 25;
}

#endif
