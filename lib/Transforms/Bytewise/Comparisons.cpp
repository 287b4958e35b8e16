//===- Comparisons.cpp - Branching on lists of bytes ----------------------===//

#include "Transforms/Bytewise/Builder.h"
#include "llvm/IR/Instructions.h"

using namespace llvm;

namespace biplanc::bytewise {

static Op branchFor(CmpInst::Predicate Order) {
  switch (Order) {
  case CmpInst::ICMP_EQ:
    return Op::Breq;
  case CmpInst::ICMP_NE:
    return Op::Brne;
  case CmpInst::ICMP_SLT:
    return Op::Brlt;
  case CmpInst::ICMP_SGE:
    return Op::Brge;
  case CmpInst::ICMP_ULT:
    return Op::Brlo;
  case CmpInst::ICMP_UGE:
    return Op::Brsh;
  default:
    llvm_unreachable("the chip has no such branch");
  }
}

/// Leaves an order that the chip branches on, with a constant on the right.
static void normalise(CmpInst::Predicate &Order, Bytes &Left, Bytes &Right) {
  auto Swap = [&] {
    std::swap(Left, Right);
    Order = CmpInst::getSwappedPredicate(Order);
  };
  if (numberOf(Left))
    Swap();
  if (!ICmpInst::isGT(Order) && !ICmpInst::isLE(Order))
    return;
  std::optional<APInt> Limit = numberOf(Right);
  if (!Limit || (CmpInst::isSigned(Order) ? Limit->isMaxSignedValue()
                                          : Limit->isMaxValue()))
    return Swap();
  Right = bytesOfNumber(*Limit + 1);
  Order = CmpInst::getFlippedStrictnessPredicate(Order);
}

void Builder::compare(Predicate Order, Bytes Left, Bytes Right, Block *IfSo,
                      Block *IfNot) {
  while (Left.size() > 1) {
    if (Left.back() == Right.back() && !Left.back().isVirtual())
      Order = ICmpInst::getUnsignedPredicate(Order);
    else if (!isSignExtended(Left) || !isSignExtended(Right))
      break;
    Left.pop_back();
    Right.pop_back();
  }
  normalise(Order, Left, Right);

  // Taking 0 away borrows nothing, and equal bytes do not bear on equality.
  bool TestsEquality = CmpInst::isEquality(Order);
  for (size_t Position = 0; Position < Left.size() && Left.size() > 1;) {
    if (TestsEquality ? Left[Position] == Right[Position]
                      : !Position && Right[0].is(0)) {
      Left.erase(Left.begin() + Position);
      Right.erase(Right.begin() + Position);
    } else {
      ++Position;
    }
  }

  // Wide numbers that differ nearly always do so in their lowest bytes.
  if (TestsEquality && SavesTime && Left.size() > 2) {
    Block *Rest = createArm(0.25),
          *Unequal = Order == CmpInst::ICMP_EQ ? IfNot : IfSo;
    BranchProbability Whole = std::exchange(Likelihood, {1, 2});
    compare(CmpInst::ICMP_NE, {Left[0]}, {Right[0]}, Unequal, Rest);
    enter(Rest);
    Likelihood = Whole;
    Left.erase(Left.begin());
    Right.erase(Right.begin());
  }

  for (auto [Position, Part, Other] : enumerate(Left, Right))
    append(Position ? Op::Cpc : Op::Cp, {reads(Part), reads(Other)});
  // Arithmetic leaves the sign as well, so this comparison can often go.
  if (CmpInst::isSigned(Order) && Right.size() == 1 && Right[0].is(0))
    return branch(Order == CmpInst::ICMP_SLT ? Op::Brmi : Op::Brpl, IfSo,
                  IfNot);
  branch(branchFor(Order), IfSo, IfNot);
}

Bytes Builder::choose(Test Condition, size_t Count, function_ref<Bytes()> IfSo,
                      function_ref<Bytes()> IfNot) {
  Bytes Result = fresh(Count);
  Block *Then = createArm(), *Else = createArm(), *End = createArm(1);
  Condition(Then, Else);
  for (auto [Arm, Give] : {std::pair(Then, IfSo), std::pair(Else, IfNot)}) {
    enter(Arm);
    assign(Result, Give());
    jump(End);
  }
  enter(End);
  return Result;
}

} // namespace biplanc::bytewise
