//===- KeepNamedInAssembly.cpp - Symbols that only assembly's text shows --===//
//
// GCC compiles a file at a time, so assembly can name a global in its text. An
// optimiser that sees the whole program would drop that global, or think that
// it knows its value.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Passes.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/InlineAsm.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/InstrTypes.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/ModuleUtils.h"

using namespace llvm;

namespace biplanc {

PreservedAnalyses KeepNamedInAssemblyPass::run(Module &M,
                                               ModuleAnalysisManager &) {
  SetVector<GlobalValue *> Named;
  auto Search = [&](StringRef Text) {
    auto IsOfName = [](char C) { return isAlnum(C) || C == '_'; };
    while (!(Text = Text.drop_until(IsOfName)).empty()) {
      StringRef Word = Text.take_while(IsOfName);
      if (GlobalValue *Global = M.getNamedValue(Word))
        Named.insert(Global);
      Text = Text.drop_front(Word.size());
    }
  };
  Search(M.getModuleInlineAsm());
  for (Function &F : M)
    for (Instruction &I : instructions(F))
      if (auto *Call = dyn_cast<CallBase>(&I); Call && Call->isInlineAsm())
        Search(cast<InlineAsm>(Call->getCalledOperand())->getAsmString());
  if (!Named.empty())
    appendToCompilerUsed(M, Named.getArrayRef());
  return preservedUnless(!Named.empty());
}

} // namespace biplanc
