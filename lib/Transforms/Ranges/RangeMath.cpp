//===- RangeMath.cpp - Operations on ranges of integers -------------------===//

#include "Transforms/Ranges/RangeMath.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/PatternMatch.h"
#include "llvm/Support/KnownBits.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace biplanc {

bool isTracked(const Type *Type) {
  return Type->isIntegerTy() && Type->getIntegerBitWidth() <= 64;
}

static ConstantRange signedRange(unsigned Width, unsigned Bits) {
  return Bits >= Width ? ConstantRange::getFull(Width)
                       : ConstantRange::getFull(Bits).signExtend(Width);
}

static ConstantRange evaluateBinary(const BinaryOperator &I,
                                    const ConstantRange &Left,
                                    const ConstantRange &Right) {
  if (const auto *Wrapping = dyn_cast<OverflowingBinaryOperator>(&I))
    return Left.overflowingBinaryOp(I.getOpcode(), Right,
                                    Wrapping->getNoWrapKind());
  ConstantRange Result = Left.binaryOp(I.getOpcode(), Right);
  if (!I.isBitwiseLogicOp() || Result.isEmptySet())
    return Result;
  // Known bits say nothing of a number whose sign is unknown, but its upper
  // bits are all alike, and stay so.
  return Result.intersectWith(
      signedRange(Left.getBitWidth(),
                  std::max(Left.getMinSignedBits(), Right.getMinSignedBits())));
}

/// A filter moves X part of the way to a target, as `X + (Y - X) / 8` does, or
/// to 0, as `X - X / 8` does. Intervals would take the two Xs for unrelated.
/// The result rises with X and with the target, so its bounds come from theirs.
static ConstantRange
evaluateFilter(const BinaryOperator &I,
               function_ref<ConstantRange(const Use &)> RangeOf) {
  unsigned Width = I.getType()->getIntegerBitWidth();
  bool Adds = I.getOpcode() == Instruction::Add;
  for (unsigned Own : {0, 1}) {
    const Value *X = I.getOperand(Own);
    const auto *Part = dyn_cast<BinaryOperator>(I.getOperand(1 - Own));
    const APInt *By = nullptr;
    if (!Part || (!Adds && (I.getOpcode() != Instruction::Sub || Own)) ||
        !match(Part->getOperand(1), m_StrictlyPositive(By)) ||
        !(match(Part, m_IDiv(m_Value(), m_Value())) ||
          (match(Part, m_Shr(m_Value(), m_Value())) && By->ult(Width))))
      continue;
    const auto *Gap = dyn_cast<BinaryOperator>(Part->getOperand(0));
    if (Adds ? !Gap || !match(Gap, m_Sub(m_Value(), m_Specific(X)))
             : Part->getOperand(0) != X)
      continue;
    ConstantRange From = RangeOf(I.getOperandUse(Own));
    ConstantRange To = Adds ? RangeOf(Gap->getOperandUse(0)) : From;
    bool IsSigned =
        is_contained({Instruction::AShr, Instruction::SDiv}, Part->getOpcode());
    if (From.isEmptySet() || To.isEmptySet() ||
        (Adds && To.signedSubMayOverflow(From) !=
                     ConstantRange::OverflowResult::NeverOverflows) ||
        (!IsSigned && !(Adds ? To.sub(From) : From).isAllNonNegative()))
      continue;
    auto Share = [&](const APInt &Whole) {
      return Part->isShift() ? Whole.ashr(*By) : Whole.sdiv(*By);
    };
    auto Step = [&](const APInt &Old, const APInt &Target) {
      return Adds ? Old + Share(Target - Old) : Old - Share(Old);
    };
    return ConstantRange::getNonEmpty(
        Step(From.getSignedMin(), To.getSignedMin()),
        Step(From.getSignedMax(), To.getSignedMax()) + 1);
  }
  return ConstantRange::getFull(Width);
}

static ConstantRange evaluateComparison(const ICmpInst &I,
                                        const ConstantRange &Left,
                                        const ConstantRange &Right) {
  if (Left.isEmptySet() || Right.isEmptySet())
    return ConstantRange::getEmpty(1);
  if (Left.icmp(I.getPredicate(), Right))
    return APInt(1, 1);
  if (Left.icmp(I.getInversePredicate(), Right))
    return APInt(1, 0);
  return ConstantRange::getFull(1);
}

ConstantRange evaluate(const Instruction &I,
                       function_ref<ConstantRange(const Use &)> RangeOf) {
  unsigned Width = I.getType()->getIntegerBitWidth();
  ConstantRange Full = ConstantRange::getFull(Width);
  if (!I.getNumOperands() || !isTracked(I.getOperand(0)->getType()))
    return Full;
  auto Operand = [&](unsigned N) { return RangeOf(I.getOperandUse(N)); };

  if (const auto *Binary = dyn_cast<BinaryOperator>(&I))
    return evaluateBinary(*Binary, Operand(0), Operand(1))
        .intersectWith(evaluateFilter(*Binary, RangeOf));
  if (const auto *Compare = dyn_cast<ICmpInst>(&I))
    return evaluateComparison(*Compare, Operand(0), Operand(1));
  if (const auto *Cast = dyn_cast<CastInst>(&I))
    return Operand(0).castOp(Cast->getOpcode(), Width);
  if (isa<SelectInst>(I)) {
    ConstantRange Condition = Operand(0);
    ConstantRange Result = ConstantRange::getEmpty(Width);
    for (bool Holds : {true, false})
      if (Condition.contains(APInt(1, Holds)))
        Result = Result.unionWith(Operand(Holds ? 1 : 2));
    return Result;
  }
  // BIPLAN has no poison of its own. LLVM freezes only what it has speculated,
  // where the value does not matter, so long as there is one.
  if (isa<FreezeInst>(I)) {
    ConstantRange Frozen = Operand(0);
    return Frozen.isEmptySet() ? Full : Frozen;
  }

  const auto *Call = dyn_cast<IntrinsicInst>(&I);
  if (!Call || !ConstantRange::isIntrinsicSupported(Call->getIntrinsicID()))
    return Full;
  SmallVector<ConstantRange, 2> Arguments;
  for (const Use &U : Call->args())
    Arguments.push_back(RangeOf(U));
  return ConstantRange::intrinsic(Call->getIntrinsicID(), Arguments);
}

/// Moves the bounds of \p New that are not those of \p Old out to \p Stops.
static ConstantRange jumpToStops(const ConstantRange &Old,
                                 const ConstantRange &New,
                                 ArrayRef<int64_t> Stops) {
  unsigned Width = New.getBitWidth();
  bool IsSigned = !New.isSignWrappedSet();
  auto Below = [&](const APInt &A, const APInt &B) {
    return IsSigned ? A.slt(B) : A.ult(B);
  };
  if (New.isFullSet() || (!IsSigned && New.isWrappedSet()))
    return ConstantRange::getFull(Width);

  APInt Low =
      IsSigned ? APInt::getSignedMinValue(Width) : APInt::getZero(Width);
  APInt High = Low - 1;
  APInt NewHigh = New.getUpper() - 1;
  for (int64_t Value : Stops) {
    APInt Stop(Width, Value, /*isSigned=*/true, /*implicitTrunc=*/true);
    if (!Below(New.getLower(), Stop) && Below(Low, Stop))
      Low = Stop;
    if (!Below(Stop, NewHigh) && Below(Stop, High))
      High = Stop;
  }
  return ConstantRange::getNonEmpty(
      New.getLower() == Old.getLower() ? New.getLower() : Low,
      New.getUpper() == Old.getUpper() ? New.getUpper() : High + 1);
}

bool GrowingRange::grow(const ConstantRange &More,
                        function_ref<void(LikelyBounds &)> Likely) {
  static constexpr unsigned LikelyChanges = ExactChanges + 8;
  static constexpr unsigned EqualChanges = LikelyChanges + 6;
  static constexpr unsigned MostChanges = EqualChanges + 8;
  if (Range.contains(More))
    return false;

  ConstantRange Joined = Range.unionWith(More);
  SmallVector<int64_t> Stops = {0,          INT8_MIN,  INT8_MAX,
                                UINT8_MAX,  INT16_MIN, INT16_MAX,
                                UINT16_MAX, INT32_MIN, INT32_MAX};
  if (++Changes <= ExactChanges) {
    Range = Joined;
  } else if (Changes <= MostChanges) {
    LikelyBounds Found;
    if (Changes <= EqualChanges)
      Likely(Found);
    Stops.append(Found.Exact);
    if (Changes <= LikelyChanges)
      Stops.append(Found.Others);
    Range = jumpToStops(Range, Joined, Stops);
  } else {
    Range = ConstantRange::getFull(Range.getBitWidth());
  }
  return true;
}

ConstantRange sumsOf(const ConstantRange &Step, uint64_t Count) {
  unsigned Width = Step.getBitWidth();
  ConstantRange None = APInt::getZero(Width);
  if (Step.isEmptySet() || Step == None)
    return None;
  if (!isUIntN(Width - 1, Count))
    return ConstantRange::getFull(Width);

  APInt Times(Width, Count);
  bool TooLow = false;
  bool TooHigh = false;
  APInt Low = Step.getSignedMin().smul_ov(Times, TooLow);
  APInt High = Step.getSignedMax().smul_ov(Times, TooHigh);
  if (TooLow || TooHigh)
    return ConstantRange::getFull(Width);
  return ConstantRange::getNonEmpty(APIntOps::smin(Low, None.getLower()),
                                    APIntOps::smax(High, None.getLower()) + 1);
}

unsigned roundToType(unsigned Bits) { return std::max(8U, bit_ceil(Bits)); }

Fit fitOf(const ConstantRange &Range) {
  unsigned Unsigned = roundToType(Range.getActiveBits());
  unsigned Signed = roundToType(Range.getMinSignedBits());
  return {std::min({Unsigned, Signed, Range.getBitWidth()}), Signed < Unsigned};
}

} // namespace biplanc
