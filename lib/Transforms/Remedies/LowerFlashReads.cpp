//===- LowerFlashReads.cpp - Reads of AVR's flash that LLVM gets wrong ----===//

#include "Transforms/Passes.h"
#include "Transforms/Testing.h"
#include "llvm/Analysis/TargetTransformInfo.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Transforms/Utils/LowerMemIntrinsics.h"

using namespace llvm;

namespace biplanc {

/// LLVM 22 would call memcpy, which reads RAM. One loop does for memmove too,
/// since flash does not overlap RAM.
static void copyByLoop(MemTransferInst &Copy) {
  TargetTransformInfo ByteByByte(Copy.getDataLayout());
  createMemCpyLoopUnknownSize(&Copy, Copy.getRawSource(), Copy.getRawDest(),
                              Copy.getLength(), Align(), Align(),
                              Copy.isVolatile(), Copy.isVolatile(),
                              /*CanOverlap=*/false, ByteByByte);
  Copy.eraseFromParent();
}

/// LLVM 22 finds no legal way to address a pointer in flash, and where it has a
/// choice of addresses it then reads from 0.
static void loadAsNumber(LoadInst &Load) {
  IRBuilder<> B(&Load);
  Value *Number = B.CreateAlignedLoad(B.getInt16Ty(), Load.getPointerOperand(),
                                      Load.getAlign(), Load.isVolatile());
  Load.replaceAllUsesWith(B.CreateIntToPtr(Number, Load.getType()));
  Load.eraseFromParent();
}

PreservedAnalyses LowerFlashReadsPass::run(Module &M, ModuleAnalysisManager &) {
  if (!isApplied(Remedy::FlashReads))
    return PreservedAnalyses::all();
  SmallVector<MemTransferInst *> Copies;
  SmallVector<LoadInst *> Loads;
  for (Function &F : M) {
    for (Instruction &I : instructions(F)) {
      if (auto *Copy = dyn_cast<MemTransferInst>(&I);
          Copy && Copy->getSourceAddressSpace())
        Copies.push_back(Copy);
      if (auto *Load = dyn_cast<LoadInst>(&I);
          Load && Load->getPointerAddressSpace() && I.getType()->isPointerTy())
        Loads.push_back(Load);
    }
  }
  for (MemTransferInst *Copy : Copies)
    copyByLoop(*Copy);
  for (LoadInst *Load : Loads)
    loadAsNumber(*Load);
  return preservedUnless(!Copies.empty() || !Loads.empty());
}

} // namespace biplanc
