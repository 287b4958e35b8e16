//===- MergeBoundsTests.cpp - Testing for a negative number and a large one at
// once ===//
//
// Taken as unsigned, a negative number is above any bound. So of `@x < 0 or @x
// >= 16`, only the second test is needed. LLVM finds that only if it is also
// let turn branches into arithmetic.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Passes.h"
#include "llvm/IR/ConstantRange.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace biplanc {

/// The values of \p Subject with which \p From goes to \p To, if it tests that.
static std::optional<ConstantRange>
passedOn(BasicBlock &From, const BasicBlock *To, Value *&Subject) {
  CmpPredicate Order;
  const APInt *Bound = nullptr;
  BasicBlock *IfSo = nullptr, *IfNot = nullptr;
  if (!match(
          From.getTerminator(),
          m_Br(m_ICmp(Order, m_Value(Subject), m_APInt(Bound)), IfSo, IfNot)) ||
      (IfSo == To) == (IfNot == To))
    return std::nullopt;
  ConstantRange Region = ConstantRange::makeExactICmpRegion(Order, *Bound);
  return IfSo == To ? Region : Region.inverse();
}

static bool mergeIntoPredecessor(BasicBlock &Second) {
  BasicBlock *First = Second.getSinglePredecessor();
  Value *Subject = nullptr, *Same = nullptr;
  auto Going = First ? passedOn(*First, &Second, Subject) : std::nullopt;
  if (!Going || Second.sizeWithoutDebug() != 2)
    return false;
  auto *Early = cast<BranchInst>(First->getTerminator());
  unsigned Onward = Early->getSuccessor(1) == &Second;
  BasicBlock *Out = Early->getSuccessor(1 - Onward);
  auto Leaving = passedOn(Second, Out, Same);
  if (!Leaving || Same != Subject || any_of(Out->phis(), [&](PHINode &Phi) {
        return Phi.getIncomingValueForBlock(First) !=
               Phi.getIncomingValueForBlock(&Second);
      }))
    return false;
  auto *Late = cast<BranchInst>(Second.getTerminator());
  auto *Old = dyn_cast<Instruction>(Late->getCondition());
  auto Inside = Going->exactIntersectWith(Leaving->inverse());
  if (!Old || Old->getParent() != &Second || !Old->hasOneUse() || !Inside ||
      !Inside->getLower().isZero() || Inside->isEmptySet())
    return false;

  Late->setCondition(new ICmpInst(
      Late->getIterator(),
      Late->getSuccessor(0) == Out ? CmpInst::ICMP_UGE : CmpInst::ICMP_ULT,
      Subject, ConstantInt::get(Subject->getType(), Inside->getUpper())));
  Old->eraseFromParent();
  Early->setCondition(ConstantInt::getBool(Second.getContext(), !Onward));
  return true;
}

PreservedAnalyses MergeBoundsTestsPass::run(Module &M,
                                            ModuleAnalysisManager &) {
  bool Changed = false;
  for (Function &F : M)
    for (BasicBlock &Block : F)
      Changed |= mergeIntoPredecessor(Block);
  return preservedUnless(Changed);
}

} // namespace biplanc
