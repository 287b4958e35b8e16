//===- Wiring.h - The bench that a command asks for -------------*- C++ -*-===//

#ifndef BIPLANC_TOOLS_BIPLANC_WIRING_H
#define BIPLANC_TOOLS_BIPLANC_WIRING_H

#include "Bench/File/BenchFile.h"
#include "CommandLine.h"

namespace biplanc {

/// Puts a bench together, from a bench file and the options of `run`.
class Wiring {
public:
  /// Completes \p R with the bench file's board and program. Gives the status
  /// to end with instead, once it has printed an error.
  std::optional<ExitStatus> prepare(Request &R);

  bench::Bench &bench() { return *Wired; }
  /// With --view there is one, though it may be empty.
  bench::BenchFile &file() { return *File; }

  /// Says, after the program's last output, why the bench has ended the run.
  void reportEnd(const Request &R);

private:
  llvm::Error readFile(Request &R);
  llvm::Error addOptions(const Request &R);

  std::unique_ptr<bench::BenchFile> File;
  std::unique_ptr<bench::Bench> Wired;
  std::optional<std::pair<SourceLoc, std::string>> LastFailure;
};

} // namespace biplanc

#endif
