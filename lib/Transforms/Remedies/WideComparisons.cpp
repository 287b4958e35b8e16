//===- WideComparisons.cpp - Comparing more than 32 bits on AVR -----------===//
//
// The back end makes `x > k` into `x >= k + 1`, counting on the largest k
// having been folded away. It has not been where a comparison that makes a
// choice is split into halves. So such a choice is kept apart from its
// comparison.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Remedies/MachineRemedies.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InlineAsm.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace biplanc::avr {

static bool isWide(const Value *V) {
  return V->getType()->isIntegerTy() && V->getType()->getIntegerBitWidth() > 32;
}

static void spellOut(MinMaxIntrinsic &Choice) {
  IRBuilder<> B(&Choice);
  Value *Left = Choice.getLHS(), *Right = Choice.getRHS();
  Choice.replaceAllUsesWith(B.CreateSelect(
      B.CreateICmp(Choice.getPredicate(), Left, Right), Left, Right));
  Choice.eraseFromParent();
}

/// A branch takes the whole comparison.
static bool mayChoose(const Use &U) { return !isa<BranchInst>(U.getUser()); }

static void hideResult(ICmpInst &Comparison) {
  SmallVector<Use *> Uses;
  for (Use &U : make_filter_range(Comparison.uses(), mayChoose))
    Uses.push_back(&U);
  if (Uses.empty())
    return;
  IRBuilder<> B(Comparison.getNextNode());
  auto *Signature = FunctionType::get(B.getInt8Ty(), B.getInt8Ty(), false);
  Value *Byte = B.CreateCall(
      InlineAsm::get(Signature, "", "=r,0", /*hasSideEffects=*/false),
      B.CreateZExt(&Comparison, B.getInt8Ty()));
  Value *Hidden = B.CreateIsNotNull(Byte);
  for (Use *U : Uses)
    U->set(Hidden);
}

bool shieldWideComparisons(Function &F) {
  for (Instruction &I : make_early_inc_range(instructions(F)))
    if (auto *Choice = dyn_cast<MinMaxIntrinsic>(&I);
        Choice && isWide(Choice) && !Choice->isSigned())
      spellOut(*Choice);
  for (Instruction &I : instructions(F))
    if (auto *Comparison = dyn_cast<ICmpInst>(&I);
        Comparison && Comparison->isRelational() && isWide(I.getOperand(0)))
      hideResult(*Comparison);
  return true;
}

} // namespace biplanc::avr
