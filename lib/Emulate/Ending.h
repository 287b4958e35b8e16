//===- Ending.h - How a run ended, and the report of it ---------*- C++ -*-===//

#ifndef BIPLANC_EMULATE_ENDING_H
#define BIPLANC_EMULATE_ENDING_H

#include "Basic/ExitStatus.h"
#include "Emulate/Run.h"
#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Error.h"
#include <cstdint>
#include <string>

namespace biplanc {

class Console;

struct Ending {
  enum Kind : uint8_t {
    /// At `stop`, or after a run-time error.
    Halted,
    Crashed,
    OutOfTime,
    /// In `input`, after standard input has ended.
    OutOfInput,
    /// See Console::isAbandoned().
    Abandoned,
    /// By the bench, which has its own report.
    Dismissed,
  };

  Kind How;
  /// What happened in a crash.
  std::string Cause = {};
};

/// Reports any end but a plain `stop` on standard error.
ExitStatus reportEnding(const Ending &End, const RunRequest &Request);

/// Says that a board would not stay stopped, as the emulator does.
void noteRunningWatchdog();

/// What a run has used, which the request may ask to see.
struct Usage {
  /// Cycles or instructions.
  llvm::StringRef Unit;
  uint64_t Count;
  uint64_t StackBytes;
};

/// The same for an emulated board, after the rest of its output.
llvm::Expected<ExitStatus> finishEmulation(const Ending &End, Console &Line,
                                           const RunRequest &Request,
                                           const Usage &Used);

} // namespace biplanc

#endif
