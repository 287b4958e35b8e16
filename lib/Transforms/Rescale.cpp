//===- Rescale.cpp - Addresses into arrays whose elements shrink ----------===//
//
// LLVM may take `a[k - 20000]` in two steps, each of which wraps round the
// address space. Only their sum is a true distance, and can be divided. So a
// chain of steps is first made one, unless each is known not to wrap.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Rescale.h"
#include "Transforms/Remedies/LargeObjects.h"
#include "llvm/Analysis/Utils/Local.h"
#include "llvm/IR/IRBuilder.h"

using namespace llvm;

namespace biplanc {

namespace {
/// In bytes: a fixed part, and indexes each with its scale.
struct Distance {
  Distance(const GEPOperator &Step, const DataLayout &Layout)
      : Fixed(Layout.getIndexTypeSizeInBits(Step.getType()), 0) {
    Step.collectOffset(Layout, Fixed.getBitWidth(), Terms, Fixed);
  }

  APInt Fixed;
  SmallMapVector<Value *, APInt, 4> Terms;
};
} // namespace

static const DataLayout &layoutOf(const Pool &P) {
  if (const auto *G = dyn_cast<GlobalVariable>(P.Objects.front()))
    return G->getDataLayout();
  return cast<Instruction>(P.Objects.front())->getDataLayout();
}

/// A few steps of an eighth of the address space cannot add up to all of it.
static bool isShort(const ConstantRange &Bytes, unsigned Width) {
  return Bytes.getMinSignedBits() <= Width - 2;
}

static bool isShort(const GetElementPtrInst &Step,
                    const ProgramRanges &Ranges) {
  Distance Parts(cast<GEPOperator>(Step), Step.getDataLayout());
  unsigned Width = Parts.Fixed.getBitWidth();
  // Wide enough that nothing wraps here.
  unsigned Exact = 3 * Width;
  ConstantRange Bytes = Parts.Fixed.sext(Exact);
  for (auto &[Index, Scale] : Parts.Terms) {
    if (!isTracked(Index->getType()))
      return false;
    ConstantRange Term = Ranges.rangeAt(*find(Step.operands(), Index));
    Bytes = Bytes.add(
        Term.sextOrTrunc(Width).signExtend(Exact).multiply(Scale.sext(Exact)));
  }
  return isShort(Bytes, Width);
}

Rescaler::Rescaler(const Pool &P, const ProgramRanges &Ranges) : P(P) {
  for (const Value *Object : P.Objects)
    if (const auto *G = dyn_cast<GlobalVariable>(Object))
      IsLarge |= isLargeObject(*G);
  for (const Value *Pointer : P.Pointers)
    if (const auto *Step = dyn_cast<GetElementPtrInst>(Pointer);
        Step && isShort(*Step, Ranges))
      Short.insert(Step);
}

static bool continuesChain(const Value *V) {
  return isa<GEPOperator, AddrSpaceCastOperator>(V);
}

Rescaler::Chain Rescaler::chainTo(Value *End) {
  Chain Found = {End, {}};
  for (; continuesChain(Found.Root);
       Found.Root = cast<User>(Found.Root)->getOperand(0))
    if (auto *Step = dyn_cast<GEPOperator>(Found.Root))
      Found.Steps.push_back(Step);
  return Found;
}

bool Rescaler::isExact(const Chain &C) const {
  return all_of(C.Steps, [&](const GEPOperator *Step) {
    if (Step->hasNoUnsignedWrap() || (Step->isInBounds() && !IsLarge))
      return true;
    Distance Parts(*Step, layoutOf(P));
    return Parts.Terms.empty() ? isShort(Parts.Fixed, Parts.Fixed.getBitWidth())
                               : Short.contains(Step);
  });
}

static bool isObject(const Value *V) {
  return isa<GlobalVariable, AllocaInst>(V);
}

/// Whether a choice among pointers takes \p Pointer on to further steps, so
/// that it may point outside its object.
static bool isHalfWay(const Value *Pointer) {
  SmallSetVector<const Value *, 8> Choices;
  Choices.insert(Pointer);
  for (size_t Next = 0; Next < Choices.size(); ++Next) {
    for (const User *By : Choices[Next]->users()) {
      if (Next && isa<GEPOperator>(By))
        return true;
      if (isa<PHINode, SelectInst>(By) || (Next && continuesChain(By)))
        Choices.insert(By);
    }
  }
  return false;
}

bool Rescaler::isPossible() const {
  return all_of(P.Pointers, [&](Value *Pointer) {
    Chain C = chainTo(Pointer);
    // From inside a large object, a distance has no certain sign.
    return isExact(C) ||
           (!isHalfWay(Pointer) && (isObject(C.Root) || !IsLarge));
  });
}

Instruction *Rescaler::flatten(Instruction &End) const {
  Chain C = chainTo(&End);
  IRBuilder<> B(&End);
  Value *Bytes = nullptr;
  for (GEPOperator *Step : C.Steps) {
    Value *More = emitGEPOffset(&B, layoutOf(P), Step, /*NoAssumptions=*/true);
    Bytes = Bytes ? B.CreateAdd(Bytes, More) : More;
  }
  Instruction *Flat = B.Insert(GetElementPtrInst::Create(
      B.getInt8Ty(), C.Root, Bytes,
      isObject(C.Root) ? GEPNoWrapFlags::noUnsignedWrap()
                       : GEPNoWrapFlags::none()));
  End.replaceUsesWithIf(B.CreateAddrSpaceCast(Flat, End.getType()),
                        [](Use &U) { return !continuesChain(U.getUser()); });
  return Flat;
}

static void divide(GetElementPtrInst &Step, Type *Wide, Type *Narrow) {
  unsigned Shift = Log2_32(Wide->getIntegerBitWidth() / 8);
  bool IsSigned = !Step.hasNoUnsignedWrap();
  auto Divided = [&](const APInt &Bytes, unsigned By) {
    return IsSigned ? Bytes.ashr(By) : Bytes.lshr(By);
  };
  Distance Parts(cast<GEPOperator>(Step), Step.getDataLayout());

  IRBuilder<> B(&Step);
  Value *Address = Step.getPointerOperand();
  if (!Parts.Fixed.isZero())
    Address =
        B.CreateGEP(Narrow, Address, B.getInt(Divided(Parts.Fixed, Shift)));
  for (const auto &[Term, Scale] : Parts.Terms) {
    // What the scale cannot give up, the term's own low zeros do.
    unsigned FromScale = std::min(Shift, Scale.countr_zero());
    Value *Index = B.CreateSExtOrTrunc(Term, B.getIntNTy(Scale.getBitWidth()));
    if (unsigned FromTerm = Shift - FromScale)
      Index = IsSigned ? B.CreateAShr(Index, FromTerm, "", /*isExact=*/true)
                       : B.CreateLShr(Index, FromTerm, "", /*isExact=*/true);
    if (APInt Factor = Divided(Scale, FromScale); !Factor.isOne())
      Index = B.CreateMul(Index, B.getInt(Factor));
    Address = B.CreateGEP(Narrow, Address, Index);
  }
  Step.replaceAllUsesWith(Address);
  Step.eraseFromParent();
}

void Rescaler::rescale(Type *Narrow) {
  SmallVector<Instruction *> Steps = forgetLayout(P);
  SmallVector<Instruction *> Flattened;
  for (Instruction *End : Steps)
    if (!all_of(End->users(), continuesChain) && !isExact(chainTo(End)))
      Flattened.push_back(flatten(*End));
  for (Instruction *Step : concat<Instruction *>(Steps, Flattened))
    if (auto *Offset = dyn_cast<GetElementPtrInst>(Step))
      divide(*Offset, P.ElementTy, Narrow);
}

} // namespace biplanc
