//===- SplitArrays.cpp - Cutting tables down to what can be reached -------===//
//
// One `@[i]` makes all numeric globals entries of an array. This pass keeps the
// part of an array that computed indexes can reach, and makes each other entry
// that is used a variable of its own. It trims `mem` in the same way.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Passes.h"
#include "Transforms/Ranges/RangeAnalysis.h"
#include "llvm/IR/IRBuilder.h"

using namespace llvm;

namespace biplanc {

namespace {
struct Access {
  Instruction *I;
  /// The indexes that it can have.
  uint64_t First;
  uint64_t Last;
};

struct Plan {
  GlobalVariable *Array;
  SmallVector<Access> Accesses = {};
  /// The indexes that stay in the array, if First <= Last.
  uint64_t First = UINT64_MAX;
  uint64_t Last = 0;
};
} // namespace

/// The distance in bytes from the object that \p Pointer points into.
static ConstantRange offsetOf(const Value *Pointer, const DataLayout &Layout,
                              const ProgramRanges &Ranges) {
  unsigned Width = Layout.getIndexTypeSizeInBits(Pointer->getType());
  const auto *Step = dyn_cast<GEPOperator>(Pointer);
  if (!Step)
    return APInt::getZero(Width);

  SmallMapVector<Value *, APInt, 4> Terms;
  APInt Fixed(Width, 0);
  Step->collectOffset(Layout, Width, Terms, Fixed);
  ConstantRange Offset =
      offsetOf(Step->getPointerOperand(), Layout, Ranges).add(Fixed);
  for (auto &[Index, Scale] : Terms) {
    if (!isa<Instruction>(Step) || !isTracked(Index->getType()))
      return ConstantRange::getFull(Width);
    ConstantRange Term = Ranges.rangeAt(*find(Step->operands(), Index));
    Offset = Offset.add(Term.sextOrTrunc(Width).multiply(Scale));
  }
  return Offset;
}

static std::optional<Plan> plan(const Pool &P, const ProgramRanges &Ranges) {
  auto *G = dyn_cast<GlobalVariable>(P.Objects.front());
  if (!G || !P.IsDirect || !P.Clears.empty() || !G->getValueType()->isArrayTy())
    return std::nullopt;
  uint64_t Count = G->getValueType()->getArrayNumElements();
  uint64_t Size = P.ElementTy->getBitWidth() / 8;

  Plan Found = {G};
  auto Add = [&](Instruction *I) {
    ConstantRange Offset =
        offsetOf(getLoadStorePointerOperand(I), G->getDataLayout(), Ranges);
    Access A = {
        I, std::min(Count - 1, Offset.getUnsignedMin().getZExtValue() / Size),
        std::min(Count - 1, Offset.getUnsignedMax().getZExtValue() / Size)};
    Found.Accesses.push_back(A);
    if (A.First != A.Last) {
      Found.First = std::min(Found.First, A.First);
      Found.Last = std::max(Found.Last, A.Last);
    }
  };
  for_each(P.Loads, Add);
  for_each(P.Stores, Add);
  if (!Count || (Found.First == 0 && Found.Last == Count - 1))
    return std::nullopt;
  return Found;
}

static GlobalVariable *createPart(GlobalVariable &Whole, Constant *Value,
                                  const Twine &Name) {
  return new GlobalVariable(*Whole.getParent(), Value->getType(),
                            Whole.isConstant(), Whole.getLinkage(), Value, Name,
                            &Whole, Whole.getThreadLocalMode(),
                            Whole.getAddressSpace());
}

static void split(const Plan &P) {
  GlobalVariable &Whole = *P.Array;
  Type *ElementTy = Whole.getValueType()->getArrayElementType();
  Constant *Initial = Whole.getInitializer();
  DenseMap<uint64_t, GlobalVariable *> Singles;
  auto Single = [&](uint64_t Index) {
    GlobalVariable *&G = Singles[Index];
    if (!G)
      G = createPart(Whole, Initial->getAggregateElement(Index),
                     Whole.getName() + "." + Twine(Index));
    return G;
  };
  Align Alignment = Whole.getDataLayout().getABITypeAlign(ElementTy);
  for (const Access &A : P.Accesses) {
    setLoadStoreAlignment(A.I, Alignment);
    if (A.First == A.Last && (A.First < P.First || A.First > P.Last))
      A.I->replaceUsesOfWith(getLoadStorePointerOperand(A.I), Single(A.First));
  }

  Constant *Rest = PoisonValue::get(Whole.getType());
  if (P.First <= P.Last) {
    auto *KeptTy = ArrayType::get(ElementTy, P.Last - P.First + 1);
    SmallVector<Constant *> Kept;
    for (uint64_t Index = P.First; Index <= P.Last && !Initial->isNullValue();
         ++Index)
      Kept.push_back(Initial->getAggregateElement(Index));
    GlobalVariable *Part =
        createPart(Whole,
                   Kept.empty() ? Constant::getNullValue(KeptTy)
                                : ConstantArray::get(KeptTy, Kept),
                   "");
    Part->takeName(&Whole);
    // The old indexes still apply, from an address before the new array.
    Type *IndexTy = Whole.getDataLayout().getIndexType(Whole.getType());
    Rest = ConstantExpr::getGetElementPtr(
        ElementTy, Part, ConstantInt::getSigned(IndexTy, -int64_t(P.First)));
  }
  Whole.replaceAllUsesWith(Rest);
  Whole.eraseFromParent();
}

PreservedAnalyses SplitArraysPass::run(Module &M,
                                       ModuleAnalysisManager &Analyses) {
  const ProgramRanges &Ranges = Analyses.getResult<RangeAnalysis>(M);
  SmallVector<std::pair<const Pool *, Plan>, 2> Plans;
  for (const Pool &P : Ranges.Pools)
    if (std::optional<Plan> Found = plan(P, Ranges))
      Plans.emplace_back(&P, *Found);

  for (auto &[P, Found] : Plans) {
    for (Instruction *Step : forgetLayout(*P))
      Step->dropPoisonGeneratingFlags();
    split(Found);
  }
  return preservedUnless(!Plans.empty());
}

} // namespace biplanc
