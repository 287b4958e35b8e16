//===- RepairStackObjects.cpp - Arrays on AVR's stack ---------------------===//
//
// LLVM starts an object whose size is found at run time at the stack pointer,
// which is the byte that the next call or interrupt overwrites. Nor does it
// align any object, though it counts on the alignment. So each such object gets
// spare bytes, and its address is worked out within them.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Passes.h"
#include "Transforms/Testing.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace biplanc {

static void repair(AllocaInst &Object) {
  const DataLayout &Layout = Object.getDataLayout();
  Type *SizeTy = Layout.getIndexType(Object.getType());
  auto Size = [&](int64_t Bytes) {
    return ConstantInt::getSigned(SizeTy, Bytes);
  };
  int64_t Alignment = Object.getAlign().value();
  int64_t Spare = Alignment - 1 + !Object.isStaticAlloca();

  IRBuilder<> B(&Object);
  Value *Bytes =
      B.CreateMul(B.CreateZExtOrTrunc(Object.getArraySize(), SizeTy),
                  Size(Layout.getTypeAllocSize(Object.getAllocatedType())));
  Value *Room = B.CreateAlloca(B.getInt8Ty(), B.CreateAdd(Bytes, Size(Spare)));
  Value *Start = B.CreatePtrAdd(Room, Size(Spare));
  if (Alignment > 1)
    Start = B.CreateIntrinsic(Intrinsic::ptrmask, {Start->getType(), SizeTy},
                              {Start, Size(-Alignment)});
  Object.replaceUsesWithIf(
      Room, [](Use &U) { return isa<LifetimeIntrinsic>(U.getUser()); });
  Object.replaceAllUsesWith(Start);
  Object.eraseFromParent();
}

PreservedAnalyses RepairStackObjectsPass::run(Module &M,
                                              ModuleAnalysisManager &) {
  SmallVector<AllocaInst *> Faulty;
  if (isApplied(Remedy::StackObjects))
    for (Function &F : M)
      for (Instruction &I : instructions(F))
        if (auto *Object = dyn_cast<AllocaInst>(&I);
            Object && (!Object->isStaticAlloca() || Object->getAlign() > 1))
          Faulty.push_back(Object);
  for (AllocaInst *Object : Faulty)
    repair(*Object);
  return preservedUnless(!Faulty.empty());
}

} // namespace biplanc
