//===- Build.h - From a checked program to a file's bytes -------*- C++ -*-===//

#ifndef BIPLANC_BACKEND_BUILD_H
#define BIPLANC_BACKEND_BUILD_H

#include "Basic/Diagnostics.h"
#include "Basic/Options.h"
#include "Board/Board.h"
#include "Sema/Program.h"
#include "llvm/ADT/StringMap.h"

namespace biplanc::codegen {
struct CheckLog;
} // namespace biplanc::codegen

namespace biplanc::backend {

/// In the order in which a build passes them.
enum class Format : uint8_t { IR, Assembly, Object, ELF, Hex, Binary, UF2 };

struct Job {
  const sema::Program &Program;
  const SourceManager &Sources;
  const Board &Target;
  const Options &Opts;
  /// Takes the errors that have a place in the program.
  Diagnostics &Diags;

  std::vector<std::string> CFiles;
  /// `.o` and `.a` files.
  std::vector<std::string> Objects;
  std::string ScratchFolder;
  Format Wanted;
  /// Fills MemoryUse::Items, which takes about as long as the build. The format
  /// has to be ELF.
  bool ListsItems = false;
  /// Inlines none of the program's functions.
  bool KeepsCalls = false;
  /// Copies no function for a constant pin.
  bool SharesPinFunctions = false;
  /// For the prover, which stops short of machine code.
  codegen::CheckLog *Log = nullptr;
  /// Makes no guess at where the linker will put AVR's functions.
  bool CallsFar = false;
};

/// In bytes.
struct StackBound {
  /// The most that the program takes, short of recursion.
  uint64_t Deepest = 0;
  /// The most that it can take between two checks for overflow.
  uint64_t Reserve = 0;
  bool HasRecursion = false;
  /// The frames of all the routines that can call themselves, once each.
  uint64_t RecursiveFrames = 0;
  /// Why the figures may be too low; empty if they are sure.
  std::string Doubt;
  /// The calls that take the most, each with its own share.
  std::string DeepestChain;
  /// By symbol, with all that the function calls.
  llvm::StringMap<uint64_t> OfFunction;
};

/// A function, variable or string.
struct MemoryItem {
  std::string Name;
  llvm::StringRef Kind;
  uint64_t Flash = 0, RAM = 0;
  std::optional<uint64_t> Stack = {};
  /// The width of a number in memory, or of each of an array's.
  std::optional<unsigned> Bits = {};
  /// Where it has gone, if it takes no room of its own.
  llvm::StringRef Remark = {};
};

/// In bytes.
struct MemoryUse {
  uint64_t Flash = 0;
  uint64_t Variables = 0;
  StackBound Stack;
  /// Largest first. They add up to the totals.
  std::vector<MemoryItem> Items;
};

struct Output {
  std::string Bytes;
  /// All 0 until firmware has been linked.
  MemoryUse Used = {};
};

/// An error with no text means that the job's Diags has the cause.
llvm::Expected<Output> build(const Job &J);

/// The files that Clang reads for the job's C files, as far as it can tell.
/// What is wrong with them is for build() to report.
std::vector<std::string> filesIncludedByC(const Job &J);

inline llvm::Error reportedError() { return llvm::createStringError(""); }

} // namespace biplanc::backend

#endif
