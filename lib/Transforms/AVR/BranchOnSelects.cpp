//===- BranchOnSelects.cpp - Giving each choice a branch of its own -------===//
//
// AVR has no conditional move. Its back end turns a select into a branch too
// late to skip the arm that is not chosen, and tests a stored flag again for
// each 16 bits of a wide one. It compares and branches well only where a
// comparison has one branch, right after it. This pass brings the IR into that
// form.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Passes.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/PatternMatch.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace biplanc {

/// Moves into \p Arm what is worked out in \p From for \p U alone.
static void sinkInto(BasicBlock &Arm, const BasicBlock &From, const Use &U) {
  auto *I = dyn_cast<Instruction>(U.get());
  if (!I || I->getParent() != &From || !I->hasOneUse() ||
      !isa<BinaryOperator, CastInst>(I))
    return;
  I->moveBefore(Arm, Arm.begin());
  for (const Use &Operand : I->operands())
    sinkInto(Arm, From, Operand);
}

/// Later selects on the same condition share the branch, if their arms are
/// ready.
static SmallVector<SelectInst *> gatherGroup(SelectInst &First) {
  SmallVector<SelectInst *> Group = {&First};
  auto IsReady = [&](const Value *Arm) {
    const auto *I = dyn_cast<Instruction>(Arm);
    return !I || I->getParent() != First.getParent() || I->comesBefore(&First);
  };
  if (isa<Constant>(First.getCondition()))
    return Group;
  for (User *U : First.getCondition()->users())
    if (auto *Other = dyn_cast<SelectInst>(U);
        Other && Other != &First && Other->getParent() == First.getParent() &&
        Other->getCondition() == First.getCondition() &&
        !Other->getType()->isIntegerTy(1) && IsReady(Other->getTrueValue()) &&
        IsReady(Other->getFalseValue()))
      Group.push_back(Other);
  return Group;
}

static void replaceByBranch(ArrayRef<SelectInst *> Group) {
  SelectInst &First = *Group.front();
  BasicBlock &Head = *First.getParent();
  BasicBlock *Then = nullptr;
  BasicBlock *Else = nullptr;
  SplitBlockAndInsertIfThenElse(First.getCondition(), First.getIterator(),
                                &Then, &Else);
  BasicBlock &Tail = *First.getParent();
  for (SelectInst *Select : Group) {
    sinkInto(*Then, Head, Select->getOperandUse(1));
    sinkInto(*Else, Head, Select->getOperandUse(2));
    PHINode *Phi = PHINode::Create(Select->getType(), 2, "", Tail.begin());
    Phi->addIncoming(Select->getTrueValue(), Then);
    Phi->addIncoming(Select->getFalseValue(), Else);
    Phi->takeName(Select);
    Select->replaceAllUsesWith(Phi);
    Select->eraseFromParent();
  }
}

static void compareAfresh(BranchInst &Branch) {
  auto *Compare = dyn_cast<ICmpInst>(Branch.getCondition());
  if (!Compare)
    return;
  auto *Own = cast<ICmpInst>(Compare->clone());
  Own->insertBefore(Branch.getIterator());
  Branch.setCondition(Own);
  if (Compare->use_empty())
    Compare->eraseFromParent();
}

/// Narrowing extends a sign afresh at each use. A small loop has room for it.
static void hoistSigns(Function &F) {
  static constexpr unsigned MostBlocks = 32;
  DominatorTree Dominators(F);
  LoopInfo Loops(Dominators);
  for (Instruction &I : make_early_inc_range(instructions(F)))
    if (const Loop *L = Loops.getLoopFor(I.getParent());
        L && isa<SExtInst>(I) && L->isInnermost() &&
        L->getNumBlocks() <= MostBlocks && L->hasLoopInvariantOperands(&I))
      I.moveBefore(Dominators[L->getHeader()]
                       ->getIDom()
                       ->getBlock()
                       ->getTerminator()
                       ->getIterator());
}

PreservedAnalyses BranchOnSelectsPass::run(Module &M, ModuleAnalysisManager &) {
  for (Function &F : M) {
    if (!F.isDeclaration())
      hoistSigns(F);
    // A split puts the rest of a block after it, where this loop then gets to.
    for (BasicBlock &Block : F) {
      auto Select = find_if(Block, [](const Instruction &I) {
        return isa<SelectInst>(I) && !I.getType()->isIntegerTy(1) &&
               I.getOperand(0)->getType()->isIntegerTy();
      });
      if (Select != Block.end())
        replaceByBranch(gatherGroup(cast<SelectInst>(*Select)));
    }
    for (BasicBlock &Block : F)
      if (auto *Branch = dyn_cast<BranchInst>(Block.getTerminator());
          Branch && Branch->isConditional())
        compareAfresh(*Branch);
  }
  return PreservedAnalyses::none();
}

} // namespace biplanc
