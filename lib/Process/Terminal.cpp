//===- Terminal.cpp - A terminal that behaves like a serial line ----------===//

#include "Process/Terminal.h"
#include <unistd.h>

namespace biplanc {

DirectTerminal::DirectTerminal() {
  // A job in the background would be stopped for changing the terminal.
  pid_t Foreground = tcgetpgrp(STDIN_FILENO);
  termios Settings = {};
  if ((Foreground != -1 && Foreground != getpgrp()) ||
      tcgetattr(STDIN_FILENO, &Settings) != 0)
    return;
  Original = Settings;
  Settings.c_lflag &= ~(ICANON | ECHO);
  Settings.c_cc[VMIN] = 1;
  Settings.c_cc[VTIME] = 0;
  // Ctrl-Z would hand the terminal to the shell in this state.
  Settings.c_cc[VSUSP] = _POSIX_VDISABLE;
  tcsetattr(STDIN_FILENO, TCSANOW, &Settings);
}

DirectTerminal::~DirectTerminal() {
  if (Original)
    tcsetattr(STDIN_FILENO, TCSANOW, &*Original);
}

bool DirectTerminal::endsInput(char Key) const {
  return Original && cc_t(Key) == Original->c_cc[VEOF];
}

} // namespace biplanc
