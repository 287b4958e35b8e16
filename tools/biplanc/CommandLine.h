//===- CommandLine.h - What the user asked for ------------------*- C++ -*-===//

#ifndef BIPLANC_TOOLS_BIPLANC_COMMANDLINE_H
#define BIPLANC_TOOLS_BIPLANC_COMMANDLINE_H

#include "Basic/ExitStatus.h"
#include "Basic/Options.h"
#include "Emulate/Run.h"
#include "llvm/ADT/ArrayRef.h"

namespace biplanc {

struct Request {
  std::string MainFile;
  std::vector<std::string> CFiles;
  std::vector<std::string> Objects;
  Board Target;
  Options Opts;

  std::string OutputPath;
  bool AsJSON = false;

  /// For `run`, apart from the files that it makes.
  RunRequest Run;
  std::string PinsPath;
  std::string EEPROMPath;

  std::string Port;
  std::optional<uint32_t> Baud;
  bool Monitors = false;
  bool IsDryRun = false;
};

// The commands, each in a file of its name.
ExitStatus buildCommand(const Request &R);
ExitStatus runCommand(const Request &R);
ExitStatus checkCommand(const Request &R);
ExitStatus proveCommand(const Request &R);
ExitStatus sizeCommand(const Request &R);
ExitStatus flashCommand(const Request &R);
ExitStatus monitorCommand(const Request &R);
ExitStatus boardsCommand(const Request &R);

/// Carries out the command line, which is given without the program's name.
ExitStatus runCommandLine(llvm::ArrayRef<const char *> Words);

/// Prints an error that has no place in a source file.
ExitStatus fail(llvm::Error Failure, ExitStatus Status = ExitStatus::Failed);

} // namespace biplanc

#endif
