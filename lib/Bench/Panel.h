//===- Panel.h - Showing the parts in a terminal ----------------*- C++ -*-===//

#ifndef BIPLANC_BENCH_PANEL_H
#define BIPLANC_BENCH_PANEL_H

#include "Bench/Bench.h"
#include "Bench/Part.h"

namespace biplanc::bench {

/// Keeps the displays up to date in the last rows of the terminal on standard
/// error, while the console scrolls above them. Elsewhere it does nothing.
class Panel {
public:
  explicit Panel(Bench &Wired);
  Panel(const Panel &) = delete;
  Panel &operator=(const Panel &) = delete;
  /// Gives the rows back.
  ~Panel();

private:
  Picture drawAll() const;
  void refresh();

  std::vector<const Part *> Displays;
  Timer Frames;
  unsigned FirstRow = 0;
  Picture Shown;
  std::chrono::steady_clock::time_point ShownAt;
};

/// Prints a line for each part, and in a terminal each display too.
void reportParts(const Bench &Wired);

} // namespace biplanc::bench

#endif
