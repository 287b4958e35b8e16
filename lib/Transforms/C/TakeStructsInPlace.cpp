//===- TakeStructsInPlace.cpp - `va_arg` of a struct, on AVR --------------===//
//
// Clang 22 passes a struct among variable arguments by value, as avr-gcc does,
// but takes it out as though a pointer to it had been passed. The pass needs
// Clang's own output, where a true pointer goes straight into a variable and a
// struct's is copied from.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Passes.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace biplanc {

static void takeInPlace(VAArgInst &Take) {
  auto *Copy =
      Take.hasOneUse() ? dyn_cast<MemCpyInst>(Take.user_back()) : nullptr;
  if (!Copy) {
    Take.getContext().emitError(Take.getModule()->getSourceFileName() +
                                ": in '" + Take.getFunction()->getName() +
                                "', assign va_arg's struct to a variable");
    return;
  }
  IRBuilder<> B(&Take);
  Value *Next = B.CreateLoad(B.getPtrTy(), Take.getPointerOperand());
  B.CreateStore(B.CreatePtrAdd(Next, Copy->getLength()),
                Take.getPointerOperand());
  Take.replaceAllUsesWith(Next);
  Take.eraseFromParent();
}

PreservedAnalyses TakeStructsInPlacePass::run(Module &M,
                                              ModuleAnalysisManager &) {
  bool Changed = false;
  for (Function &F : M) {
    for (Instruction &I : make_early_inc_range(instructions(F))) {
      auto *Take = dyn_cast<VAArgInst>(&I);
      if (!Take || any_of(Take->users(), IsaPred<StoreInst>))
        continue;
      takeInPlace(*Take);
      Changed = true;
    }
  }
  return preservedUnless(Changed);
}

} // namespace biplanc
