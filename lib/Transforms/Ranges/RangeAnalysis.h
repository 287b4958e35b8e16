//===- RangeAnalysis.h - The range of every integer in a program -*- C++ -*-==//

#ifndef BIPLANC_TRANSFORMS_RANGEANALYSIS_H
#define BIPLANC_TRANSFORMS_RANGEANALYSIS_H

#include "Transforms/Ranges/FunctionRanges.h"
#include "Transforms/Ranges/Pools.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/IR/PassManager.h"

namespace biplanc {

/// Follows values through arguments, results and memory. Each of those has one
/// range for the whole run, and a function is solved again when one that it
/// reads has changed.
///
/// The answers are about the module as it was: ask first, and change it after.
class ProgramRanges {
public:
  explicit ProgramRanges(llvm::Module &M);

  /// These give the full range for code that cannot be reached.
  ConstantRange rangeOf(const llvm::Instruction &I) const;
  ConstantRange rangeAt(const llvm::Use &U) const;

  // These give an empty range if nothing is ever stored, passed or returned.
  ConstantRange contentsOf(const Pool &P) const { return summary(&P); }
  ConstantRange passedFor(const llvm::Argument &A) const { return summary(&A); }
  ConstantRange resultOf(const llvm::Function &F) const { return summary(&F); }

  bool isReached(const llvm::BasicBlock &Block) const;

  CallTargets Targets;
  std::vector<Pool> Pools;

private:
  /// A Pool, an Argument, or a Function for its result.
  using Key = const void *;
  struct Summary {
    GrowingRange State;
    /// What it holds before any code has run.
    ConstantRange Initial;
    /// The argument, loads or calls that yield it.
    llvm::SmallVector<const llvm::Value *> Reads = {};
  };
  using Publisher = llvm::function_ref<void(Key, const ConstantRange &)>;

  ConstantRange summary(Key K) const {
    return Summaries.find(K)->second.State.Range;
  }
  Summary &addSummary(Key K, const ConstantRange &Initial);
  void addPool(const Pool &P);
  void addFunction(llvm::Function &F);

  ConstantRange rangeOfInput(const llvm::Value &V) const;
  void solve(llvm::Function &F);
  void forEachOutput(llvm::Function &F, Publisher Publish);
  void markReadersStale(const Summary &S);
  void grow();
  void shrink();

  llvm::MapVector<Key, Summary> Summaries;
  llvm::DenseMap<const llvm::Value *, const Pool *> PoolOfAccess;
  llvm::MapVector<llvm::Function *, std::unique_ptr<FunctionRanges>> Solved;
  llvm::SetVector<llvm::Function *> Stale;
};

struct RangeAnalysis : llvm::AnalysisInfoMixin<RangeAnalysis> {
  using Result = ProgramRanges;
  static llvm::AnalysisKey Key;

  static Result run(llvm::Module &M, llvm::ModuleAnalysisManager &) {
    return Result(M);
  }
};

} // namespace biplanc

#endif
