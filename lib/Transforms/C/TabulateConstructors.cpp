//===- TabulateConstructors.cpp - C's constructors, as plain tables -------===//
//
// LLVM works out at compile time the constructors that it can, though an object
// file may have one that comes first. This pass puts them, and the destructors,
// straight into the sections where the linker gathers those of objects.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Passes.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Transforms/Utils/ModuleUtils.h"
#include <map>

using namespace llvm;

namespace biplanc {

static constexpr uint64_t DefaultPriority = 65535;

/// \p IsBackwards is for avr-gcc's sections, which have the opposite order.
static bool tabulate(Module &M, StringRef ListName, StringRef Section,
                     bool IsBackwards) {
  GlobalVariable *List = M.getGlobalVariable(ListName);
  if (!List)
    return false;
  std::map<uint64_t, SmallVector<Constant *>> ByPriority;
  for (Value *Entry : List->getInitializer()->operand_values()) {
    auto *Fields = cast<ConstantStruct>(Entry);
    ByPriority[cast<ConstantInt>(Fields->getOperand(0))->getZExtValue()]
        .push_back(Fields->getOperand(1));
  }
  List->eraseFromParent();

  for (auto &[Priority, Functions] : ByPriority) {
    if (IsBackwards)
      std::reverse(Functions.begin(), Functions.end());
    Type *Pointer = Functions.front()->getType();
    auto *Layout = ArrayType::get(Pointer, Functions.size());
    auto *Table = new GlobalVariable(
        M, Layout, /*isConstant=*/false, GlobalValue::PrivateLinkage,
        ConstantArray::get(Layout, Functions), Section.drop_front());
    uint64_t Rank = IsBackwards ? DefaultPriority - Priority : Priority;
    Table->setSection(Priority == DefaultPriority
                          ? Section.str()
                          : formatv("{0}.{1,0+5}", Section, Rank).str());
    Table->setAlignment(M.getDataLayout().getABITypeAlign(Pointer));
    appendToCompilerUsed(M, Table);
  }
  return true;
}

PreservedAnalyses TabulateConstructorsPass::run(Module &M,
                                                ModuleAnalysisManager &) {
  bool IsAVR = M.getTargetTriple().getArch() == Triple::avr;
  bool Changed =
      tabulate(M, "llvm.global_ctors", IsAVR ? ".ctors" : ".init_array", IsAVR);
  Changed |=
      tabulate(M, "llvm.global_dtors", IsAVR ? ".dtors" : ".fini_array", IsAVR);
  return preservedUnless(Changed);
}

} // namespace biplanc
