//===- TestNewValues.cpp - Comparing a variable after its step ------------===//
//
// LLVM turns `--@n  if @n <= 0` into a test of the old value. Both then need
// registers, and the new one has to be copied back on every path.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Passes.h"
#include "Transforms/Ranges/RangeAnalysis.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace biplanc {

/// The addition of a constant that is the last other use of what is compared.
static BinaryOperator *stepBefore(const ICmpInst &Compare,
                                  const DominatorTree &Dominators) {
  BinaryOperator *Step = nullptr;
  for (User *U : Compare.getOperand(0)->users())
    if (match(U, m_Add(m_Value(), m_ConstantInt())) &&
        Dominators.dominates(cast<Instruction>(U), &Compare))
      Step = cast<BinaryOperator>(U);
  auto IsLater = [&](const Use &U) {
    return U.getUser() != Step && Dominators.dominates(Step, U) &&
           !(isa<ICmpInst>(U.getUser()) &&
             isa<Constant>(U.getUser()->getOperand(1)));
  };
  return Step && none_of(Compare.getOperand(0)->uses(), IsLater) ? Step
                                                                 : nullptr;
}

static void testNewValue(ICmpInst &Compare, BinaryOperator &Step,
                         const ConstantRange &Old) {
  const APInt &Added = cast<ConstantInt>(Step.getOperand(1))->getValue();
  const APInt &Bound = cast<ConstantInt>(Compare.getOperand(1))->getValue();
  ConstantRange Region =
      ConstantRange::makeExactICmpRegion(Compare.getPredicate(), Bound);
  ConstantRange Passes = Old.intersectWith(Region).add(Added);
  ConstantRange Fails = Old.intersectWith(Region.inverse()).add(Added);
  SmallVector<CmpInst::Predicate, 2> Orders = {Compare.getPredicate()};
  if (!Compare.isEquality())
    Orders.push_back(Compare.getFlippedSignednessPredicate());
  for (CmpInst::Predicate Order : Orders) {
    ConstantRange New =
        ConstantRange::makeExactICmpRegion(Order, Bound + Added);
    if (!New.contains(Passes) || !New.inverse().contains(Fails))
      continue;
    Step.dropPoisonGeneratingFlags();
    Compare.dropPoisonGeneratingFlags();
    Compare.setPredicate(Order);
    Compare.setOperand(0, &Step);
    Compare.setOperand(1, ConstantInt::get(Step.getType(), Bound + Added));
    return;
  }
}

PreservedAnalyses TestNewValuesPass::run(Module &M,
                                         ModuleAnalysisManager &Analyses) {
  for (Function &F : M) {
    if (F.isDeclaration())
      continue;
    DominatorTree Dominators(F);
    for (Instruction &I : instructions(F))
      if (auto *Compare = dyn_cast<ICmpInst>(&I);
          Compare && isTracked(I.getOperand(0)->getType()) &&
          !isa<Constant>(I.getOperand(0)) && isa<ConstantInt>(I.getOperand(1)))
        if (BinaryOperator *Step = stepBefore(*Compare, Dominators))
          testNewValue(
              *Compare, *Step,
              Analyses.getResult<RangeAnalysis>(M).rangeAt(I.getOperandUse(0)));
  }
  // Every value is what it was.
  PreservedAnalyses Kept;
  Kept.preserve<RangeAnalysis>();
  return Kept;
}

} // namespace biplanc
