//===- ConsoleWatch.h - Finding what is expected in the output --*- C++ -*-===//

#ifndef BIPLANC_BENCH_CONSOLEWATCH_H
#define BIPLANC_BENCH_CONSOLEWATCH_H

#include "Bench/Script.h"

namespace biplanc::bench {

/// Matches the texts in turn as the bytes come, so that a program may print
/// without end and little is kept.
class ConsoleWatch {
public:
  /// \p Text has to follow the one that was added before it.
  Expectation add(std::string Text);

  bool isWanted() const { return Found < Texts.size(); }

  /// Tells whether the byte has completed a text.
  bool hear(char Byte);

private:
  std::string describeRecent() const;

  std::vector<std::string> Texts;
  size_t Found = 0;
  /// The end of what has come since the last of those.
  std::string Recent;
};

} // namespace biplanc::bench

#endif
