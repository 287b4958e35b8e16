//===- Callers.h - The line that called the library -------------*- C++ -*-===//
//
// A run-time error in the library names its caller's line. CodeGen passes that
// as an argument, which inlining and constant propagation mostly remove.
//
// Where it is left, a run with no error would pay for it. So a table by address
// takes its place, with the line of each of the program's calls and the size of
// each of the library's frames. The runtime climbs the stack by that table, at
// the time of the error.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_TRANSFORMS_CALLERS_CALLERS_H
#define BIPLANC_TRANSFORMS_CALLERS_CALLERS_H

#include "llvm/ADT/StringRef.h"

namespace llvm {
class Module;
class TargetPassConfig;
} // namespace llvm

namespace biplanc {

/// `find-callers-late` does nothing in a module without this function.
inline constexpr llvm::StringLiteral CallerFinder = "bp_find_caller";

/// Assembly that follows a call, until the code generator makes it an entry.
/// Its operand is the site.
inline constexpr llvm::StringLiteral CallMark = "call-site $0";

/// The attribute of a function whose frame has to be in the table.
inline constexpr llvm::StringLiteral MarksFrame = "marks-frame";

/// Gives \p M a table with no entries.
void addCallTable(llvm::Module &M);

/// Has the code generator fill the table in.
void addCallTablePasses(llvm::TargetPassConfig &Config);

} // namespace biplanc

#endif
