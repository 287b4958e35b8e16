//===- CheckLog.h - The run-time checks of a program ------------*- C++ -*-===//
//
// A program that is emitted with a log is for the prover, and cannot be run. It
// calls two markers, whose first operands are positions in the log:
//
//   check.fails(check, site)                  in place of hal_fault
//   check.sees(check, site, position, value)  for each value that is watched
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_CODEGEN_CHECKLOG_H
#define BIPLANC_CODEGEN_CHECKLOG_H

#include "Basic/Fault.h"
#include "Sema/Program.h"

namespace biplanc::codegen {

enum class Demand : uint8_t {
#define DEMAND(Name, Kind) Name,
#include "CodeGen/Demands.def"
};

inline Fault faultOf(Demand Wanted) {
  static constexpr std::array Faults = {
#define DEMAND(Name, Kind) Fault::Kind,
#include "CodeGen/Demands.def"
  };
  return Faults[static_cast<size_t>(Wanted)];
}

struct Check {
  Demand Wanted;
  SourceLoc Loc;
  /// Null in code that only adapts a call.
  const sema::Function *Function;
  /// Its error names the line that called the library, in place of its own.
  bool BlamesCaller;
  /// The array or string that is concerned, if it has a name.
  const sema::Variable *Within;
  /// Null for a value that the source does not spell out.
  llvm::SmallVector<const sema::Expr *, 2> Watched = {};
};

/// Numbers in a row that a table of pins lacks.
struct Gap {
  int64_t First, Count;
};
llvm::SmallVector<Gap> gapsIn(llvm::ArrayRef<uint8_t> Table);

struct CheckLog {
  static constexpr llvm::StringRef Fails = "check.fails", Sees = "check.sees";

  std::vector<Check> Checks;
  /// The places that an error can name.
  std::vector<SourceLoc> Sites;
};

} // namespace biplanc::codegen

#endif
