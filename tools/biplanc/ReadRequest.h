//===- ReadRequest.h - From a command's words to a Request ------*- C++ -*-===//

#ifndef BIPLANC_TOOLS_BIPLANC_READREQUEST_H
#define BIPLANC_TOOLS_BIPLANC_READREQUEST_H

#include "CommandLine.h"
#include <variant>

namespace biplanc {

/// Options.td says which commands have each option.
enum CommandBit : uint16_t {
  ForBuild = 1 << 1,
  ForRun = 1 << 2,
  ForCheck = 1 << 3,
  ForBoards = 1 << 4,
  ForSize = 1 << 5,
  ForFlash = 1 << 6,
  ForMonitor = 1 << 7,
  ForProve = 1 << 8,
  ForTest = 1 << 9,
};

struct Command {
  llvm::StringRef Name;
  CommandBit Bit;
  const char *Operands;
  const char *Summary;
  ExitStatus (*Run)(const Request &);
};

/// Gives the status to end with instead, once it has printed help or an error.
std::variant<Request, ExitStatus>
readRequest(const Command &C, llvm::ArrayRef<const char *> Words);

} // namespace biplanc

#endif
