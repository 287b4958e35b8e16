//===- PinLog.h - The pins' changes during a run ----------------*- C++ -*-===//
//
// Every runner writes a file with a line `NANOSECONDS PIN LEVEL` for each
// change. A level is a duty from 0 (low) to 255 (high), or 256 for a pin that
// floats. The last line, `NANOSECONDS`, has the end of the run.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_BENCH_PINLOG_H
#define BIPLANC_BENCH_PINLOG_H

#include "Board/Board.h"
#include "llvm/Support/raw_ostream.h"
#include <array>
#include <memory>

namespace biplanc {

enum PinLevel : uint16_t { Low = 0, High = 255, Floating = 256 };

class PinLog {
public:
  /// No viewer copes with many more, and a program may run for ever.
  static constexpr unsigned MostChanges = 2'000'000;

  /// With no path, nothing is written.
  explicit PinLog(llvm::StringRef Path);
  PinLog(const PinLog &) = delete;
  PinLog &operator=(const PinLog &) = delete;
  ~PinLog();

  bool isOn() const { return File && Changes <= MostChanges; }
  void add(uint64_t Nanoseconds, ChipPin Pin, PinLevel Level);
  void end(uint64_t Nanoseconds);

private:
  std::unique_ptr<llvm::raw_fd_ostream> File;
  std::array<PinLevel, UINT8_MAX + 1> Levels;
  unsigned Changes = 0;
};

} // namespace biplanc

#endif
