//===- SinkStores.cpp - Storing a value only once it has been tested ------===//
//
// After `++@n  if @n == 8 @n = 0 end`, memory has held an 8 that nothing can
// read. The range analysis would count it, and then find no bound for the
// variable. This pass moves a store past a branch on whose other sides the
// value is overwritten, or the program ends.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Passes.h"
#include "Transforms/Ranges/Pools.h"
#include "Transforms/Ranges/Reach.h"
#include "llvm/IR/CFG.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"

using namespace llvm;

namespace biplanc {

/// How far ahead a store's fate is looked for.
static constexpr unsigned MostBlocks = 8;

namespace {
class Sinker {
public:
  Sinker(ArrayRef<Instruction *> Accesses, Reach::Calls Calls)
      : Touching(std::move(Calls)) {
    Touching.insert_range(Accesses);
  }
  bool sink(StoreInst &Store) const;

private:
  /// The first from \p Start on that may read or write the pool.
  const Instruction *nextTouching(const Instruction *Start) const {
    while (Start && !Touching.contains(Start))
      Start = Start->getNextNode();
    return Start;
  }
  bool isDeadFrom(const BasicBlock &Block, const Value *Address,
                  unsigned &BlocksLeft) const;

  DenseSet<const Instruction *> Touching;
};
} // namespace

bool Sinker::isDeadFrom(const BasicBlock &Block, const Value *Address,
                        unsigned &BlocksLeft) const {
  // Round a loop, the same pointer comes to mean another element.
  const auto *Computed = dyn_cast<Instruction>(Address);
  if (!BlocksLeft || (Computed && Computed->getParent() == &Block))
    return false;
  --BlocksLeft;
  if (const Instruction *First = nextTouching(&Block.front()))
    return isa<StoreInst>(First) && First->getOperand(1) == Address;
  if (succ_empty(&Block))
    return isa<UnreachableInst>(Block.getTerminator());
  return all_of(successors(&Block), [&](const BasicBlock *Next) {
    return isDeadFrom(*Next, Address, BlocksLeft);
  });
}

bool Sinker::sink(StoreInst &Store) const {
  BasicBlock *From = Store.getParent();
  const auto *Branch = dyn_cast<BranchInst>(From->getTerminator());
  if (!Branch || !Branch->isConditional() || nextTouching(Store.getNextNode()))
    return false;
  SmallVector<BasicBlock *, 2> Wanting;
  for (BasicBlock *Next : successors(From))
    if (unsigned Left = MostBlocks;
        !isDeadFrom(*Next, Store.getPointerOperand(), Left))
      Wanting.push_back(Next);
  if (Wanting.size() != 1)
    return false;
  BasicBlock *To = Wanting[0]->getSinglePredecessor()
                       ? Wanting[0]
                       : SplitEdge(From, Wanting[0]);
  Store.moveBefore(To->getFirstInsertionPt());
  return true;
}

PreservedAnalyses SinkStoresPass::run(Module &M, ModuleAnalysisManager &) {
  CallTargets Targets(M);
  Reach Calls(M, Targets);
  bool Changed = false;
  for (const Pool &P : findPools(M, Targets)) {
    // A slot on the stack comes and goes.
    if (P.Stores.empty() || any_of(P.Objects, IsaPred<AllocaInst>))
      continue;
    SmallVector<Instruction *> Accesses(P.Loads.begin(), P.Loads.end());
    append_range(Accesses, P.Stores);
    append_range(Accesses, P.Clears);
    std::optional<Reach::Calls> Touching = Calls.callsMaking(Accesses);
    if (!Touching)
      continue;
    Sinker Moves(Accesses, std::move(*Touching));
    for (StoreInst *Store : P.Stores)
      for (unsigned Left = MostBlocks; Left && Moves.sink(*Store); --Left)
        Changed = true;
  }
  return preservedUnless(Changed);
}

} // namespace biplanc
