//===- SureComparisons.cpp - Comparing with the largest number on AVR -----===//
//
// The back end makes `x > k` into `x >= k + 1`, counting on the largest k
// having been folded away. Without optimisation it has not been. The k may
// itself be something that the back end folds, such as `y | -1`.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Remedies/MachineRemedies.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/Analysis/InstructionSimplify.h"
#include "llvm/IR/CFG.h"
#include "llvm/IR/Constants.h"

using namespace llvm;

namespace biplanc::avr {

bool foldSureComparisons(Function &F) {
  bool Changed = false;
  for (BasicBlock *Block : ReversePostOrderTraversal(&F)) {
    for (Instruction &I : make_early_inc_range(*Block)) {
      if (!I.getType()->isIntegerTy() || I.mayHaveSideEffects())
        continue;
      if (auto *Known = dyn_cast_or_null<ConstantInt>(
              simplifyInstruction(&I, F.getDataLayout()))) {
        I.replaceAllUsesWith(Known);
        I.eraseFromParent();
        Changed = true;
      }
    }
  }
  return Changed;
}

} // namespace biplanc::avr
