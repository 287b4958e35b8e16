// Makes a terminal behave like a board's console.

#include "host/system/system.h"
#include <signal.h>
#include <termios.h>
#include <unistd.h>

static struct termios original;
static volatile sig_atomic_t taken;

void terminal_take(void) {
  // A job in the background would be stopped for changing the terminal.
  pid_t foreground = tcgetpgrp(STDIN_FILENO);
  if (!bp_uses_input || (foreground != -1 && foreground != getpgrp()) ||
      tcgetattr(STDIN_FILENO, &original) != 0)
    return;
  struct termios direct = original;
  direct.c_lflag &= ~(ICANON | ECHO);
  direct.c_cc[VMIN] = 1;
  direct.c_cc[VTIME] = 0;
  // Ctrl-Z would hand the terminal to the shell in this state.
  direct.c_cc[VSUSP] = _POSIX_VDISABLE;
  taken = true;
  tcsetattr(STDIN_FILENO, TCSANOW, &direct);
}

void terminal_release(void) {
  if (taken)
    tcsetattr(STDIN_FILENO, TCSANOW, &original);
  taken = false;
}

bool terminal_ends_input(uint8_t byte) {
  return taken && byte == original.c_cc[VEOF];
}
