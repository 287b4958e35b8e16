//===- Steps.h - The steps of a proof, in order -----------------*- C++ -*-===//

#ifndef BIPLANC_PROVE_STEPS_H
#define BIPLANC_PROVE_STEPS_H

#include "CodeGen/CheckLog.h"
#include "Prove/Prove.h"

namespace llvm {
class Function;
class FunctionType;
class Module;
class TargetMachine;
} // namespace llvm

namespace biplanc {
class ProgramRanges;
} // namespace biplanc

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
  /// Of a check of the stack, which ranges do not explain.
  std::string Why = {}, Fix = {};
};

/// Gives each instance functions of its own to call in place of the markers.
/// LLVM may then copy or move a call, but cannot mix it up with another's.
std::vector<Instance> separateInstances(llvm::Module &M,
                                        const codegen::CheckLog &Log);
std::string failureSymbol(size_t Instance);
std::string watchSymbol(size_t Instance, size_t Position);
/// A function whose calls stay, and that has no effect on the program's memory.
llvm::Function *declareOpaque(llvm::Module &M, llvm::StringRef Symbol,
                              llvm::FunctionType *Type);

// Attempt.cpp

enum class Effort : uint8_t { AsInBuilds, Thorough };

/// Simplifies a copy of \p M, and marks the instances that can no longer fail.
/// A thorough attempt also finds the ranges of the others. The result is
/// whether the runtime can still raise an error by itself.
bool attempt(const llvm::Module &M, llvm::TargetMachine &Machine,
             const sema::Program &Program, Effort Spent,
             llvm::MutableArrayRef<Instance> Instances);

// Flatten.cpp

/// Inlines freely, and puts lengths and shared numbers within reach of ranges.
void flatten(llvm::Module &M, const sema::Program &Program);

// Lengths.cpp

/// Needs the text functions sealed. The more has been inlined, the more it
/// does.
void modelLengths(llvm::Module &M, const sema::Program &Program);

// Tables.cpp

void foldTestsOfTables(llvm::Module &M);

// Cases.cpp

/// As ProgramRanges::isReached, but also knows of the gaps within a range.
bool isReachedInSomeCase(llvm::BasicBlock &Block, const ProgramRanges &Ranges);

// Counters.cpp

using ParameterRanges = llvm::DenseMap<const sema::Variable *, Interval>;

/// \p Functions, and all that they can call.
sema::FunctionSet reachedFrom(sema::FunctionSet Functions);
/// How many calls of the recursive \p F can be under way in one chain.
std::optional<uint64_t> mostCallsAtOnce(sema::Function &F,
                                        const ParameterRanges &Ranges,
                                        const sema::Program &Program);

// Stack.cpp

/// Marks the checks of the stack as proved, or says in them why not. It needs
/// the ranges of a thorough attempt.
void proveStack(llvm::MutableArrayRef<Instance> Instances,
                const backend::Job &J);

// Spell.cpp

/// Writes \p E in BIPLAN, with the values of its macros.
std::string spell(const sema::Expr *E);
/// Adds the parentheses that \p E needs as an operand of \p Op.
std::string spellBeside(BinaryOp Op, const sema::Expr *E, bool IsLeft);
/// Whether a guard that evaluated \p E would see what the check then sees.
bool canBeRepeated(const sema::Expr *E);

// Explain.cpp

Unproved explain(const Instance &I, SourceLoc Blamed, const backend::Job &J);

} // namespace biplanc::prove

#endif
