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
  /// The value of --board, if there is one.
  std::string GivenBoard;
  Options Opts;

  std::string OutputPath;
  bool AsJSON = false;

  /// For `run`, apart from the files that it makes.
  RunRequest Run;
  std::string PinsPath;
  std::string EEPROMPath;
  std::string BenchPath;
  /// The values of --set and --i2c.
  std::vector<std::string> Settings, I2CParts;
  bool HasSPIPart = false;
  /// With 0, any that is free.
  std::optional<uint16_t> ViewPort;
  /// Where the page keeps the EEPROM from run to run, unless --eeprom says.
  std::string ViewersEEPROM;

  /// For `test`: files and folders.
  std::vector<std::string> Benches;
  std::string JUnitPath;
  bool IsTest = false;

  std::string Port;
  std::optional<uint32_t> Baud;
  bool Monitors = false;
  bool IsDryRun = false;
};

// The commands, each in a file of its name.
ExitStatus buildCommand(const Request &R);
ExitStatus runCommand(const Request &R);
ExitStatus testCommand(const Request &R);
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
