//===- NumberLabels.cpp - C's computed goto, as a switch ------------------===//
//
// On AVR, LLVM 22 gives a label's address in bytes and then jumps to it as one
// in words. Labels get small numbers in place of their addresses.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Passes.h"
#include "llvm/IR/IRBuilder.h"

using namespace llvm;

namespace biplanc {

using LabelNumbers = DenseMap<const BasicBlock *, ConstantInt *>;

static void replaceBySwitch(IndirectBrInst &Jump, const LabelNumbers &Numbers) {
  IRBuilder<> B(&Jump);
  auto *Nowhere = BasicBlock::Create(B.getContext(), "", Jump.getFunction());
  IRBuilder<>(Nowhere).CreateUnreachable();
  SwitchInst *Choice = B.CreateSwitch(
      B.CreatePtrToInt(Jump.getAddress(), B.getInt16Ty()), Nowhere);
  for (BasicBlock *Label : Jump.successors()) {
    ConstantInt *Number = Numbers.lookup(Label);
    if (Number && Choice->findCaseValue(Number) == Choice->case_default())
      Choice->addCase(Number, Label);
    else
      Label->removePredecessor(Jump.getParent(), /*KeepOneInputPHIs=*/true);
  }
  Jump.eraseFromParent();
}

PreservedAnalyses NumberLabelsPass::run(Module &M, ModuleAnalysisManager &) {
  SmallVector<IndirectBrInst *> Jumps;
  for (Function &F : M)
    for (BasicBlock &Block : F)
      // Clang leaves a jump that nothing reaches where a label is only named.
      if (auto *Jump = dyn_cast<IndirectBrInst>(Block.getTerminator());
          Jump && !isa<UndefValue>(Jump->getAddress()))
        Jumps.push_back(Jump);

  LabelNumbers Numbers;
  for (IndirectBrInst *Jump : Jumps) {
    for (BasicBlock *Label : Jump->successors()) {
      BlockAddress *Address = BlockAddress::lookup(Label);
      if (!Address)
        continue;
      auto *Number = ConstantInt::get(Type::getInt16Ty(M.getContext()),
                                      Numbers.size() + 1);
      Numbers[Label] = Number;
      Address->replaceAllUsesWith(
          ConstantExpr::getIntToPtr(Number, Address->getType()));
      Address->destroyConstant();
    }
    replaceBySwitch(*Jump, Numbers);
  }
  return preservedUnless(!Jumps.empty());
}

} // namespace biplanc
