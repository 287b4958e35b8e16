//===- Reach.cpp - The calls during which an access can happen ------------===//

#include "Transforms/Ranges/Reach.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/IR/InlineAsm.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace biplanc {

/// Of the calls that promise not to call back, C's `leaf` may still jump away.
static bool staysPut(const CallBase &Call) {
  return Call.hasFnAttr(Attribute::NoCallback) && Call.getIntrinsicID() &&
         Call.getIntrinsicID() != Intrinsic::eh_sjlj_longjmp;
}

Reach::Reach(Module &M, const CallTargets &Targets) : Targets(Targets) {
  for (Function &F : M) {
    for (Instruction &I : instructions(F)) {
      // Another thread, or a signal's handler, may take its turn here.
      if (I.isAtomic())
        UnknownCalls.push_back(&I);
      auto *Call = dyn_cast<CallBase>(&I);
      if (!Call)
        continue;
      if (Call->hasFnAttr(Attribute::ReturnsTwice) ||
          Call->getIntrinsicID() == Intrinsic::eh_sjlj_setjmp)
        Resumable.insert(&F);
      if (staysPut(*Call))
        continue;
      for (Function *Callee : Targets.calleesOf(*Call))
        CallsOf[Callee].push_back(Call);
      // Assembly can go only to a function that it is given, unless it is a
      // barrier, at which an interrupt's handler may run.
      const auto *Assembly = dyn_cast<InlineAsm>(Call->getCalledOperand());
      if (Assembly ? Assembly->getConstraintString().contains("~{memory}")
                   : Targets.calleesOf(*Call).empty())
        UnknownCalls.push_back(Call);
      for (Value *Given : Call->args())
        if (Call->isInlineAsm() && isa<Function>(Given))
          CallsOf[cast<Function>(Given)].push_back(Call);
    }
  }
}

/// Start-up runs once, and no library calls it again.
static bool isEntryPoint(const Function &F) {
  return F.doesNotReturn() &&
         is_contained({"main", "hal_reset", "hal_start"}, F.getName());
}

std::optional<Reach::Calls>
Reach::callsMaking(ArrayRef<Instruction *> Accesses) const {
  Calls Found;
  SetVector<const Function *> Functions;
  for (const Instruction *Access : Accesses)
    Functions.insert(Access->getFunction());
  auto Add = [&](ArrayRef<const Instruction *> More) {
    for (const Instruction *Call : More)
      if (Found.insert(Call).second)
        Functions.insert(Call->getFunction());
  };
  for (size_t Next = 0; Next < Functions.size(); ++Next) {
    const Function *F = Functions[Next];
    if (F->getName().starts_with("__vector_"))
      return std::nullopt;
    Add(CallsOf.lookup(F));
    if (Resumable.contains(F) || (!Targets.familyOf(F) && !isEntryPoint(*F)))
      Add(UnknownCalls);
  }
  return Found;
}

} // namespace biplanc
