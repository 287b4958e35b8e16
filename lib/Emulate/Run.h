//===- Run.h - Running an image, natively or in an emulator -----*- C++ -*-===//

#ifndef BIPLANC_EMULATE_RUN_H
#define BIPLANC_EMULATE_RUN_H

#include "Basic/ExitStatus.h"
#include "Basic/SourceMap.h"
#include "Board/Board.h"
#include <optional>
#include <string>
#include <vector>

namespace biplanc {

namespace bench {
class Bench;
} // namespace bench

struct RunRequest {
  /// The linked ELF file, with its symbols.
  std::string Executable;
  /// A folder for scratch files, which the caller removes.
  std::string ScratchFolder;
  SourceMap Sources;
  /// What `args` gives on the host.
  std::vector<std::string> Arguments;
  /// In the board's own time.
  std::optional<uint64_t> TimeLimitMs;
  bool ReportCycles = false;
  /// Prints how far down the stack has reached.
  bool ReportStack = false;
  /// A file as long as the EEPROM, which the run changes in place.
  std::string EEPROMFile;
  /// Waits for gdb on this port of the loopback interface, or with 0 on any
  /// that is free. On the host, runs the program in gdb instead.
  std::optional<uint16_t> DebugPort;
};

/// False where pins can be written, but neither read nor driven.
bool emulatesPorts(const Board &Target);

/// Refuses what the board's emulator cannot do, before anything is built.
llvm::Error checkRequest(const Board &Target, const RunRequest &Request,
                         const bench::Bench &Wired);

/// Runs the image with this process's standard input and output as its
/// console, and reports on standard error any end but a plain `stop`. An error
/// means that the image could not be run.
llvm::Expected<ExitStatus>
runImage(const Board &Target, const RunRequest &Request, bench::Bench &Wired);

} // namespace biplanc

#endif
