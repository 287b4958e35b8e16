//===- NarrowStorage.cpp - Giving variables their smallest type -----------===//
//
// A variable or array whose values all fit 8, 16 or 32 bits is stored in that
// many, with every address into it scaled to match.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Passes.h"
#include "Transforms/Rescale.h"
#include "llvm/IR/DIBuilder.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace biplanc {

static Type *withElements(Type *Stored, Type *ElementTy) {
  return Stored->isArrayTy()
             ? ArrayType::get(ElementTy, Stored->getArrayNumElements())
             : ElementTy;
}

static Constant *narrowed(Constant *Value, Type *ElementTy) {
  Type *Stored = withElements(Value->getType(), ElementTy);
  if (Value->isNullValue())
    return Constant::getNullValue(Stored);
  if (!Stored->isArrayTy())
    return ConstantExpr::getTrunc(Value, ElementTy);
  SmallVector<Constant *> Elements;
  for (uint64_t Index : seq(Stored->getArrayNumElements()))
    Elements.push_back(narrowed(Value->getAggregateElement(Index), ElementTy));
  return ConstantArray::get(cast<ArrayType>(Stored), Elements);
}

/// Tells a debugger of the new type, or else that the variable is not there.
static void redescribe(GlobalVariable &G, Fit Contents) {
  SmallVector<DIGlobalVariableExpression *, 1> Descriptions;
  G.getDebugInfo(Descriptions);
  if (Descriptions.size() != 1 ||
      Descriptions[0]->getExpression()->getNumElements()) {
    G.eraseMetadata(LLVMContext::MD_dbg);
    return;
  }
  DIBuilder Builder(*G.getParent());
  std::string Name =
      formatv("{0}int{1}_t", Contents.IsSigned ? "" : "u", Contents.Bits);
  DIType *Type = Builder.createBasicType(
      Name, Contents.Bits,
      Contents.IsSigned ? dwarf::DW_ATE_signed : dwarf::DW_ATE_unsigned);
  DIGlobalVariable *Described = Descriptions[0]->getVariable();
  if (auto *Array = dyn_cast<DICompositeType>(Described->getType()))
    Type = Builder.createArrayType(G.getValueType()->getArrayNumElements() *
                                       Contents.Bits,
                                   0, Type, Array->getElements());
  for (auto [Position, Operand] : enumerate(Described->operands()))
    if (Operand == Described->getType())
      return Described->replaceOperandWith(Position, Type);
}

static void narrow(const Pool &P, Fit Contents, Rescaler &Addresses,
                   const DataLayout &Layout) {
  Type *Narrow = IntegerType::get(P.ElementTy->getContext(), Contents.Bits);
  Align Alignment = Layout.getABITypeAlign(Narrow);
  Addresses.rescale(Narrow);

  for (LoadInst *Load : P.Loads) {
    IRBuilder<> B(Load);
    Value *Loaded =
        B.CreateLoad(Narrow, Load->getPointerOperand(), Load->getName());
    Load->replaceAllUsesWith(
        B.CreateIntCast(Loaded, P.ElementTy, Contents.IsSigned));
    Load->eraseFromParent();
  }
  for (StoreInst *Store : P.Stores) {
    IRBuilder<> B(Store);
    B.CreateStore(B.CreateTrunc(Store->getValueOperand(), Narrow),
                  Store->getPointerOperand());
    Store->eraseFromParent();
  }
  for (MemSetInst *Clear : P.Clears) {
    Clear->setLength(IRBuilder<>(Clear).CreateLShr(
        Clear->getLength(),
        Log2_32(P.ElementTy->getBitWidth() / Contents.Bits)));
    Clear->setDestAlignment(Alignment);
  }

  for (Value *Object : P.Objects) {
    if (auto *Slot = dyn_cast<AllocaInst>(Object)) {
      Slot->setAllocatedType(withElements(Slot->getAllocatedType(), Narrow));
      Slot->setAlignment(Alignment);
    } else {
      auto *G = cast<GlobalVariable>(Object);
      G->replaceInitializer(narrowed(G->getInitializer(), Narrow));
      G->setAlignment(Alignment);
      redescribe(*G, Contents);
    }
  }
}

PreservedAnalyses NarrowStoragePass::run(Module &M,
                                         ModuleAnalysisManager &Analyses) {
  const ProgramRanges &Ranges = Analyses.getResult<RangeAnalysis>(M);
  std::vector<std::tuple<const Pool &, Fit, Rescaler>> Plans;
  for (const Pool &P : Ranges.Pools)
    if (Fit Contents = fitOf(Ranges.contentsOf(P));
        Contents.Bits < P.ElementTy->getBitWidth())
      if (Rescaler Addresses(P, Ranges); Addresses.isPossible())
        Plans.emplace_back(P, Contents, std::move(Addresses));
  for (auto &[P, Contents, Addresses] : Plans)
    narrow(P, Contents, Addresses, M.getDataLayout());
  return preservedUnless(!Plans.empty());
}

} // namespace biplanc
