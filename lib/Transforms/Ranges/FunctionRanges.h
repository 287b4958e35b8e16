//===- FunctionRanges.h - The ranges of one function's values ---*- C++ -*-===//

#ifndef BIPLANC_TRANSFORMS_FUNCTIONRANGES_H
#define BIPLANC_TRANSFORMS_FUNCTIONRANGES_H

#include "Transforms/Ranges/Guards.h"
#include "Transforms/Ranges/RangeMath.h"
#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/LoopInfo.h"

namespace biplanc {

/// An abstract interpreter. Ranges first grow from empty until they hold for
/// every path, and then shrink again, since growing overshoots in loops.
///
/// An empty range means that no value gets there.
class FunctionRanges {
public:
  /// Gives the range of what comes from outside: an argument, a load or a call.
  using Inputs = llvm::function_ref<ConstantRange(const llvm::Value &)>;

  explicit FunctionRanges(llvm::Function &F);

  /// Starts afresh each time.
  void solve(Inputs RangeOfInput);

  ConstantRange rangeOf(const llvm::Value *V);
  /// Also heeds the branches and assumptions that lead to the use.
  ConstantRange rangeAt(const llvm::Use &U) { return rangeAt(U.get(), U, 0); }
  bool isReached(const llvm::BasicBlock *Block) const {
    return Reached.contains(Block);
  }

  /// Adds the numbers that \p V is compared with, and their neighbours.
  void addLikelyBounds(const llvm::Value *V, LikelyBounds &Bounds);

private:
  struct Node {
    const llvm::Value *Subject;
    GrowingRange State;
    /// The nodes to look at again when this one changes.
    llvm::SmallSetVector<unsigned, 4> Readers = {};
    unsigned Shrinkings = 0;
  };

  ConstantRange rangeAt(const llvm::Value *V, const llvm::Use &U,
                        unsigned Depth);
  ConstantRange allowedBy(const Guard &G);

  void settle(Inputs RangeOfInput);
  bool update(Node &N, Inputs RangeOfInput);
  bool updatePhi(Node &N, const llvm::PHINode &Phi);
  void followBranch(const llvm::Instruction &Terminator);
  void take(const llvm::BasicBlock *From, const llvm::BasicBlock *To);
  /// Those that come by an edge that is taken. Of several that are sure to give
  /// the same range, only one.
  llvm::SmallVector<const llvm::Use *>
  incomingOf(const llvm::PHINode &Phi) const;
  bool goesBack(const llvm::PHINode &Phi, const llvm::Use &Incoming) const {
    return IndexOf.lookup(Phi.getIncomingBlock(Incoming)->getTerminator()) >
           IndexOf.at(&Phi);
  }
  void findDistinct(const llvm::PHINode &Phi);
  void markStale(unsigned Index);

  // Recurrences.cpp

  class RecurrenceFinder;
  /// Bounds a loop's variable by what each turn can do to it, and tells whether
  /// that is news.
  bool boundByTurns(Node &N);

  llvm::Function &F;
  llvm::DominatorTree Dominators;
  llvm::LoopInfo Loops;
  Guards Conditions;

  /// Arguments, then instructions in reverse post-order.
  std::vector<Node> Nodes;
  llvm::DenseMap<const llvm::Value *, unsigned> IndexOf;
  /// With how many of their edges are not yet taken.
  llvm::DenseMap<const llvm::BasicBlock *, unsigned> Reached;
  llvm::DenseMap<const llvm::PHINode *, llvm::SmallVector<const llvm::Use *>>
      Distinct;
  llvm::DenseSet<std::pair<const llvm::BasicBlock *, const llvm::BasicBlock *>>
      Taken;
  llvm::SmallDenseMap<const llvm::Loop *, uint64_t> TurnsOf;

  llvm::BitVector Stale;
  unsigned FirstStale = 0;
  /// The node that is being updated, to which each range read is an input.
  std::optional<unsigned> Reader;
  bool IsShrinking = false;
};

} // namespace biplanc

#endif
