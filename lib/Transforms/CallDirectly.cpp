//===- CallDirectly.cpp - Choosing among a few functions by branches ------===//
//
// A call through a short table of functions becomes a switch on the index. Each
// function can then be inlined, and is analysed with the state that leads to
// it.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Passes.h"
#include "Transforms/Ranges/CallTargets.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace biplanc {

/// Beyond these the table is faster, and smaller.
static constexpr size_t MostEntries = 8, MostDirectCalls = 16;

namespace {
struct TableCall {
  CallInst *Call;
  const ConstantArray *Entries;
  Value *Index;
};
} // namespace

static std::optional<TableCall> asTableCall(CallInst &Call) {
  auto *Entry = dyn_cast<LoadInst>(Call.getCalledOperand());
  auto *Address =
      Entry ? dyn_cast<GEPOperator>(Entry->getPointerOperand()) : nullptr;
  auto *Table = Address ? dyn_cast<GlobalVariable>(Address->getPointerOperand())
                        : nullptr;
  if (!Table)
    return std::nullopt;
  const DataLayout &Layout = Call.getDataLayout();
  unsigned Width = Layout.getIndexTypeSizeInBits(Table->getType());
  SmallMapVector<Value *, APInt, 4> Terms;
  APInt Fixed(Width, 0);
  if (!Address->collectOffset(Layout, Width, Terms, Fixed) || !Fixed.isZero() ||
      Terms.size() != 1 ||
      Terms.front().second != Layout.getTypeAllocSize(Entry->getType()) ||
      Terms.front().first->getType()->getIntegerBitWidth() != Width)
    return std::nullopt;
  return TableCall{&Call, cast<ConstantArray>(Table->getInitializer()),
                   Terms.front().first};
}

static void replaceBySwitch(const TableCall &Site) {
  BasicBlock *Head = Site.Call->getParent();
  BasicBlock *Tail = Head->splitBasicBlock(Site.Call);
  Head->getTerminator()->eraseFromParent();
  IRBuilder<> B(Site.Call);
  PHINode *Result = nullptr;
  if (!Site.Call->use_empty()) {
    Result = B.CreatePHI(Site.Call->getType(), Site.Entries->getNumOperands());
    Site.Call->replaceAllUsesWith(Result);
  }

  SwitchInst *Switch = nullptr;
  for (auto [Position, Callee] : enumerate(Site.Entries->operand_values())) {
    BasicBlock *Arm =
        BasicBlock::Create(B.getContext(), "", Head->getParent(), Tail);
    B.SetInsertPoint(Head);
    // The index has been checked, so the first entry can be the default.
    if (!Switch)
      Switch = B.CreateSwitch(Site.Index, Arm);
    else
      Switch->addCase(
          ConstantInt::get(cast<IntegerType>(Site.Index->getType()), Position),
          Arm);
    B.SetInsertPoint(Arm);
    auto *Direct = B.Insert(cast<CallInst>(Site.Call->clone()));
    Direct->setCalledOperand(const_cast<Value *>(Callee));
    B.CreateBr(Tail);
    if (Result)
      Result->addIncoming(Direct, Arm);
  }
  Site.Call->eraseFromParent();
}

PreservedAnalyses CallDirectlyPass::run(Module &M, ModuleAnalysisManager &) {
  CallTargets Targets(M);
  bool Changed = false;
  for (const CallFamily &Family : Targets.families()) {
    SmallVector<TableCall> Sites;
    for (CallInst *Call : Family.Calls)
      if (std::optional<TableCall> Site = asTableCall(*Call))
        Sites.push_back(*Site);
    size_t Entries = Sites.empty() ? 0 : Sites[0].Entries->getNumOperands();
    if (Entries > MostEntries || Entries * Sites.size() > MostDirectCalls)
      continue;
    for_each(Sites, replaceBySwitch);
    Changed |= !Sites.empty();
  }
  return preservedUnless(Changed);
}

} // namespace biplanc
