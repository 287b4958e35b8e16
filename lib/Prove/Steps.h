//===- Steps.h - The steps of a proof, in order -----------------*- C++ -*-===//

#ifndef BIPLANC_PROVE_STEPS_H
#define BIPLANC_PROVE_STEPS_H

#include "CodeGen/CheckLog.h"
#include "Prove/Prove.h"

namespace llvm {
class Module;
class TargetMachine;
} // namespace llvm

namespace biplanc::prove {

// Instances.cpp

/// A check in the program, or one in the library as one call reaches it.
struct Instance {
  const codegen::Check &Of;
  /// The places that its error can name.
  llvm::SmallVector<SourceLoc, 1> Blamed;
  /// The function of the library that is called there, if it is by name.
  llvm::StringRef Called;

  bool IsProved = false;
  /// Of each watched value. Empty where nothing is known.
  llvm::SmallVector<std::optional<Interval>, 2> Ranges = {};
};

/// Gives each instance functions of its own to call in place of the markers.
/// LLVM may then copy or move a call, but cannot mix it up with another's.
std::vector<Instance> separateInstances(llvm::Module &M,
                                        const codegen::CheckLog &Log);
std::string failureSymbol(size_t Instance);
std::string watchSymbol(size_t Instance, size_t Position);

// Attempt.cpp

enum class Effort : uint8_t { AsInBuilds, Thorough };

/// Simplifies a copy of \p M, and marks the instances that can no longer fail.
/// A thorough attempt also finds the ranges of the others. The result is
/// whether the runtime can still raise an error by itself.
bool attempt(const llvm::Module &M, llvm::TargetMachine &Machine, Effort Spent,
             llvm::MutableArrayRef<Instance> Instances);

// Spell.cpp

/// Writes \p E in BIPLAN, with the values of its macros.
std::string spell(const sema::Expr *E);
/// Adds the parentheses that \p E needs as an operand of \p Op.
std::string spellBeside(BinaryOp Op, const sema::Expr *E, bool IsLeft);

// Explain.cpp

Unproved explain(const Instance &I, SourceLoc Blamed, const backend::Job &J);

} // namespace biplanc::prove

#endif
