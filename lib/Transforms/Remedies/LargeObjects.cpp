//===- LargeObjects.cpp - Arrays of more than 32 KB on AVR ----------------===//
//
// LLVM takes an offset of 32,768 or more for a negative one. It then folds a
// read of a table to poison, and thinks that a fill of the whole array misses
// that element. So it is not shown the contents of such an array, nor a fill
// that is as long. biplanc's own passes do see them.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Remedies/LargeObjects.h"
#include "Transforms/Passes.h"
#include "Transforms/Testing.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace biplanc {

static constexpr StringRef HiddenAttribute = "hidden-contents";

bool isLargeObject(const GlobalVariable &G) {
  const DataLayout &Layout = G.getDataLayout();
  return G.hasInitializer() &&
         !isUIntN(Layout.getIndexTypeSizeInBits(G.getType()) - 1,
                  Layout.getTypeAllocSize(G.getValueType()));
}

/// A weak definition might be replaced, so LLVM assumes nothing about it.
PreservedAnalyses HideLargeObjectsPass::run(Module &M,
                                            ModuleAnalysisManager &) {
  for (GlobalVariable &G : M.globals()) {
    if (G.hasLocalLinkage() && isLargeObject(G) &&
        !G.getInitializer()->isNullValue() && isApplied(Remedy::LargeObjects)) {
      G.setLinkage(GlobalValue::WeakAnyLinkage);
      G.addAttribute(HiddenAttribute);
    }
  }
  return PreservedAnalyses::all();
}

PreservedAnalyses RevealLargeObjectsPass::run(Module &M,
                                              ModuleAnalysisManager &) {
  for (GlobalVariable &G : M.globals()) {
    if (G.hasAttribute(HiddenAttribute)) {
      G.setLinkage(GlobalValue::InternalLinkage);
      G.setAttributes(
          G.getAttributes().removeAttribute(M.getContext(), HiddenAttribute));
    }
  }
  return PreservedAnalyses::all();
}

static void halve(MemSetInst &Fill) {
  // Each part is still a number of whole elements.
  static constexpr uint64_t WidestElement = 8;
  IRBuilder<> B(&Fill);
  Value *Length = Fill.getLength();
  Value *Half = B.CreateAnd(
      B.CreateLShr(Length, 1),
      ConstantInt::getSigned(Length->getType(), -int64_t(WidestElement)));
  B.CreateMemSet(B.CreatePtrAdd(Fill.getDest(), Half, "",
                                GEPNoWrapFlags::noUnsignedWrap()),
                 Fill.getValue(), B.CreateSub(Length, Half), Align(1),
                 Fill.isVolatile());
  Fill.setLength(Half);
}

PreservedAnalyses HalveLargeFillsPass::run(Module &M, ModuleAnalysisManager &) {
  SmallVector<MemSetInst *> Fills;
  if (isApplied(Remedy::LargeObjects) &&
      any_of(M.globals(), [](const GlobalVariable &G) {
        return !G.isConstant() && isLargeObject(G);
      }))
    for (Function &F : M)
      for (Instruction &I : instructions(F))
        if (auto *Fill = dyn_cast<MemSetInst>(&I))
          if (const auto *Known = dyn_cast<ConstantInt>(Fill->getLength());
              !Known || Known->isNegative())
            Fills.push_back(Fill);
  for (MemSetInst *Fill : Fills)
    halve(*Fill);
  return preservedUnless(!Fills.empty());
}

} // namespace biplanc
