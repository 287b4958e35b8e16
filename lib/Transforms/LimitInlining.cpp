//===- LimitInlining.cpp - Keeping one copy of what many places call ------===//
//
// LLVM judges each call by itself, and takes a store of four bytes for one
// instruction. A function that sets a few globals is then copied to every state
// of a state machine. This pass counts all the copies.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Passes.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace biplanc {

// In instructions of IR.
static constexpr unsigned SizeOfCall = 2;
static constexpr unsigned MostGrowth = 48, MostGrowthForSize = 8;

/// What is left of \p F even with constant arguments.
static unsigned leastSizeOf(const Function &F) {
  SmallPtrSet<const Value *, 16> MayFold(from_range,
                                         make_pointer_range(F.args()));
  unsigned Size = 0;
  for (const Instruction &I : instructions(F)) {
    bool Depends = any_of(I.operand_values(),
                          [&](const Value *V) { return MayFold.contains(V); });
    // A test of an argument may take all the rest with it.
    if (Depends && I.isTerminator())
      break;
    if (Depends && !I.mayHaveSideEffects())
      MayFold.insert(&I);
    else if (!isa<CastInst, PHINode, ReturnInst, AllocaInst, IntrinsicInst>(I))
      ++Size;
    if (const auto *Call = dyn_cast<CallInst>(&I))
      if (const Function *Callee = Call->getCalledFunction();
          Callee && Callee->hasOneUse() && !Depends)
        Size += Callee->getInstructionCount();
  }
  return Size;
}

PreservedAnalyses LimitInliningPass::run(Module &M, ModuleAnalysisManager &) {
  for (Function &F : M) {
    if (F.isDeclaration() || !F.hasOptSize() || F.use_empty() ||
        F.hasFnAttribute(Attribute::AlwaysInline))
      continue;
    unsigned Added = std::max(leastSizeOf(F), SizeOfCall) - SizeOfCall;
    if (Added * (F.getNumUses() - 1) >
        (M.getModuleFlag(SavesRoomFlag) ? MostGrowthForSize : MostGrowth))
      F.addFnAttr(Attribute::NoInline);
  }
  return PreservedAnalyses::all();
}

} // namespace biplanc
