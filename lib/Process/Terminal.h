//===- Terminal.h - A terminal that behaves like a serial line --*- C++ -*-===//

#ifndef BIPLANC_PROCESS_TERMINAL_H
#define BIPLANC_PROCESS_TERMINAL_H

#include <optional>
#include <termios.h>

namespace biplanc {

/// While this exists, the terminal on standard input hands over each key at
/// once and echoes none.
class DirectTerminal {
public:
  DirectTerminal();
  DirectTerminal(const DirectTerminal &) = delete;
  DirectTerminal &operator=(const DirectTerminal &) = delete;
  ~DirectTerminal();

  /// Whether \p Key is the one that ends input, which is usually Ctrl-D.
  bool endsInput(char Key) const;

private:
  std::optional<termios> Original;
};

} // namespace biplanc

#endif
