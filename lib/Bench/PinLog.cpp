//===- PinLog.cpp - The pins' changes during a run ------------------------===//

#include "Bench/PinLog.h"
#include "llvm/Support/FileSystem.h"

using namespace llvm;

namespace biplanc {

PinLog::PinLog(StringRef Path) {
  Levels.fill(Floating);
  std::error_code Failure;
  if (!Path.empty())
    File = std::make_unique<raw_fd_ostream>(Path, Failure, sys::fs::OF_Append);
  if (Failure)
    File.reset();
}

// The reader finds that the log has no end, and says so.
PinLog::~PinLog() {
  if (!File)
    return;
  File->close();
  File->clear_error();
}

void PinLog::add(uint64_t Nanoseconds, ChipPin Pin, PinLevel Level) {
  if (!isOn() || std::exchange(Levels[Pin], Level) == Level)
    return;
  ++Changes;
  *File << Nanoseconds << ' ' << unsigned(Pin) << ' ' << unsigned(Level)
        << '\n';
}

void PinLog::end(uint64_t Nanoseconds) {
  if (File)
    *File << Nanoseconds << '\n';
}

} // namespace biplanc
