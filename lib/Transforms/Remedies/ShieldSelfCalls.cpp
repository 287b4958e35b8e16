//===- ShieldSelfCalls.cpp - Steering round a fault of IPSCCP -------------===//
//
// LLVM 22's solver does not come back to the instruction that it is visiting.
// So where f(a, b) calls f(b, 7), it finds that `b` varies, but not that `a`
// then does too. An empty cast between the parameter and the call makes it come
// back.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Passes.h"
#include "Transforms/Testing.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace biplanc {

PreservedAnalyses ShieldSelfCallsPass::run(Module &M, ModuleAnalysisManager &) {
  if (!isApplied(Remedy::SelfCalls))
    return PreservedAnalyses::all();
  bool Changed = false;
  for (Function &F : M) {
    for (Argument &Parameter : F.args()) {
      for (Use &U : make_early_inc_range(Parameter.uses())) {
        auto *Call = dyn_cast<CallInst>(U.getUser());
        if (!Call || Call->getCalledFunction() != &F ||
            U.getOperandNo() == Parameter.getArgNo() ||
            U->getType()->isAggregateType())
          continue;
        U.set(new BitCastInst(&Parameter, Parameter.getType(), "",
                              Call->getIterator()));
        Changed = true;
      }
    }
  }
  return preservedUnless(Changed);
}

} // namespace biplanc
