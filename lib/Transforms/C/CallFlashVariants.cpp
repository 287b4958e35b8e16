//===- CallFlashVariants.cpp - string.h's functions, given `__flash` ------===//
//
// Clang lets the functions that it knows take a pointer to flash, and then
// calls the library's own, which read RAM. avr-libc has a variant of each for
// one such argument, whose name ends in _P.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Passes.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/IR/IRBuilder.h"

using namespace llvm;

namespace biplanc {

/// The argument that the variant reads from flash.
static std::optional<unsigned> flashArgumentOf(StringRef Name) {
  return StringSwitch<std::optional<unsigned>>(Name)
      .Cases({"memchr", "strchr", "strlen", "strrchr"}, 0)
      .Cases({"memccpy", "memcmp", "memcpy", "strcasecmp", "strcat", "strcmp",
              "strcpy", "strcspn", "strncasecmp", "strncat", "strncmp",
              "strncpy", "strpbrk", "strspn", "strstr"},
             1)
      .Default(std::nullopt);
}

static bool pointsToFlash(const Value *V) {
  return V->getType()->isPointerTy() && V->getType()->getPointerAddressSpace();
}

static void callVariant(CallInst &Call, StringRef Name, unsigned InFlash) {
  SmallVector<Value *> Arguments(Call.args());
  bool IsMirrored = Name.ends_with("cmp") && !pointsToFlash(Arguments[1]);
  if (IsMirrored)
    std::swap(Arguments[0], Arguments[1]);
  IRBuilder<> B(&Call);
  if (count_if(Arguments, pointsToFlash) > 1 ||
      Arguments[InFlash]->getType() != B.getPtrTy(1)) {
    B.getContext().emitError(
        Call.getModule()->getSourceFileName() + ": in '" +
        Call.getFunction()->getName() + "', " + Name + " can read only its " +
        (InFlash ? "second" : "first") +
        " argument from __flash; copy the other text to RAM first");
    return;
  }

  Arguments[InFlash] = B.CreateAddrSpaceCast(Arguments[InFlash], B.getPtrTy());
  SmallVector<Type *> Parameters;
  for (const Value *Argument : Arguments)
    Parameters.push_back(Argument->getType());
  // The header defines strlen_P itself, round this one.
  Value *Result =
      B.CreateCall(Call.getModule()->getOrInsertFunction(
                       Name == "strlen" ? "__strlen_P" : (Name + "_P").str(),
                       FunctionType::get(Call.getType(), Parameters, false)),
                   Arguments);
  Call.replaceAllUsesWith(IsMirrored ? B.CreateNeg(Result) : Result);
  Call.eraseFromParent();
}

PreservedAnalyses CallFlashVariantsPass::run(Module &M,
                                             ModuleAnalysisManager &) {
  bool Changed = false;
  for (Function &F : M) {
    std::optional<unsigned> InFlash = flashArgumentOf(F.getName());
    if (!InFlash || !F.isDeclaration())
      continue;
    for (User *U : make_early_inc_range(F.users())) {
      auto *Call = dyn_cast<CallInst>(U);
      if (!Call || Call->getCalledOperand() != &F ||
          Call->arg_size() <= *InFlash || none_of(Call->args(), pointsToFlash))
        continue;
      callVariant(*Call, F.getName(), *InFlash);
      Changed = true;
    }
  }
  return preservedUnless(Changed);
}

} // namespace biplanc
