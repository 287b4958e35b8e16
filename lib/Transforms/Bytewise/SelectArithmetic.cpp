//===- SelectArithmetic.cpp - Operators, casts and intrinsics -------------===//

#include "Transforms/Bytewise/Selector.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace biplanc::bytewise {

static constexpr int64_t StackPointerAddress = 0x5D;

/// How likely it is that \p I can work in the registers of \p Operand.
static unsigned fitnessToChange(const Value *Operand, const Bytes &Parts,
                                const Operator &I) {
  unsigned Fitness = count_if(Parts, std::mem_fn(&Byte::isVirtual));
  const auto *Own = dyn_cast<Instruction>(&I);
  const auto *Source = dyn_cast<Instruction>(Operand);
  // A cast shares its operand's bytes.
  while (isa_and_nonnull<CastInst>(Source) && Source->hasOneUse())
    Source = dyn_cast<Instruction>(Source->getOperand(0));
  if (!Own || !Source)
    return Fitness;
  if (isa<PHINode>(Source) && Source == Operand) {
    if (is_contained(Source->operand_values(), &I))
      return 6 * Fitness;
    if (Source->hasOneUse() || any_of(I.users(), IsaPred<PHINode>))
      return (4 + Source->hasOneUse()) * Fitness;
  }
  bool EndsHere = Source->getParent() == Own->getParent() &&
                  all_of(Source->users(), [&](const User *U) {
                    const auto *By = cast<Instruction>(U);
                    return By->getParent() == Own->getParent() &&
                           !isa<PHINode, ICmpInst>(By) && !Own->comesBefore(By);
                  });
  return EndsHere ? 3 * Fitness : Fitness;
}

Bytes Selector::chooseBy(Builder::Predicate Order, const Bytes &Left,
                         const Bytes &Right, function_ref<Bytes()> IfSo,
                         const Bytes &IfNot) {
  return B.choose(
      [&](Block *Then, Block *Else) {
        B.compare(Order, Left, Right, Then, Else);
      },
      IfNot.size(), IfSo, [&] { return IfNot; });
}

Bytes Selector::computeDivision(const Operator &I, const Bytes &Left,
                                const Bytes &Right) {
  unsigned Opcode = I.getOpcode();
  bool IsSigned = Opcode == Instruction::SDiv || Opcode == Instruction::SRem;
  bool Divides = Opcode == Instruction::SDiv || Opcode == Instruction::UDiv;
  if (std::optional<APInt> By = numberOf(Right);
      By && By->isPowerOf2() && !(IsSigned && By->isNegative())) {
    Bytes Mask = bytesOfNumber(*By - 1);
    if (!IsSigned)
      return Divides ? B.shiftRight(Left, By->logBase2(), false)
                     : B.combine(Op::And, Left, Mask);
    Bytes Rounded = chooseBy(
        CmpInst::ICMP_SLT, Left, Bytes(Left.size(), Byte::number(0)),
        [&] { return B.add(Left, Mask); }, Left);
    return Divides ? B.shiftRight(Rounded, By->logBase2(), true)
                   : B.subtract(Left, B.combine(Op::And, Rounded,
                                                bytesOfNumber(-*By)));
  }

  if (Left.size() > 4) {
    static constexpr std::array<std::array<StringRef, 2>, 2> Names = {
        {{"__umoddi3", "__udivdi3"}, {"__moddi3", "__divdi3"}}};
    return B.resize(
        callLibrary(Names[IsSigned][Divides],
                    {B.resize(Left, 8, IsSigned), B.resize(Right, 8, IsSigned)},
                    8),
        Left.size(), false);
  }
  size_t Whole = bit_ceil(Left.size());
  auto [Quotient, Remainder] =
      callDivision(IsSigned, B.resize(Left, Whole, IsSigned),
                   B.resize(Right, Whole, IsSigned));
  Quotient.truncate(Left.size());
  Remainder.truncate(Left.size());

  // The same call serves the other half of the division.
  const auto &Own = cast<Instruction>(I);
  unsigned Other = IsSigned ? Instruction::SDiv + Instruction::SRem - Opcode
                            : Instruction::UDiv + Instruction::URem - Opcode;
  if (!isa<Constant>(I.getOperand(0)))
    for (const User *U : I.getOperand(0)->users())
      if (const auto *Twin = cast<Instruction>(U);
          Twin->getOpcode() == Other && !Values.contains(Twin) &&
          equal(Twin->operand_values(), I.operand_values()) &&
          Dominators.dominates(&Own, Twin))
        Values[Twin] = Divides ? Remainder : Quotient;
  return Divides ? Quotient : Remainder;
}

bool Selector::accumulates(const Operator &Sum, const Bytes &Addend) const {
  const auto *Own = dyn_cast<Instruction>(&Sum);
  return Own && B.bytesTaking(Addend) && Loops.getLoopFor(Own->getParent()) &&
         any_of(Sum.operand_values(), IsaPred<PHINode>) &&
         any_of(Sum.users(), IsaPred<PHINode>);
}

Bytes Selector::computeBinary(const Operator &I) {
  auto Opcode = static_cast<Instruction::BinaryOps>(I.getOpcode());
  if (I.getType()->isIntegerTy(1) && !Instruction::isBitwiseLogicOp(Opcode))
    return refuse("arithmetic on a flag", I);
  Bytes Left = bytesOf(I.getOperand(0)), Right = bytesOf(I.getOperand(1));
  if (Instruction::isCommutative(Opcode) &&
      fitnessToChange(I.getOperand(0), Left, I) <
          fitnessToChange(I.getOperand(1), Right, I))
    std::swap(Left, Right);

  switch (Opcode) {
  case Instruction::Add: {
    if (!accumulates(I, Right))
      return B.add(Left, Right);
    size_t Count = *B.bytesTaking(Right);
    Bytes Sum, Upper = B.copy(ArrayRef(Left).drop_front(Count));
    B.addRarelyCarrying(
        Bytes(ArrayRef(Left).take_front(Count)), Right,
        [&](const Bytes &Low) { Sum = Low; },
        [&](const Bytes &Carry) { B.assign(Upper, B.add(Upper, Carry)); });
    Sum.append(Upper);
    return Sum;
  }
  case Instruction::Sub:
    return B.subtract(Left, Right);
  case Instruction::And:
    return B.combine(Op::And, Left, Right);
  case Instruction::Or:
    return B.combine(Op::Or, Left, Right);
  case Instruction::Xor:
    return B.combine(Op::Eor, Left, Right);
  case Instruction::Mul:
    return multiply(Left, Right);
  case Instruction::Shl:
  case Instruction::LShr:
  case Instruction::AShr:
    if (Right[0].Kind != Byte::Number)
      return B.shiftInLoop(Opcode, Left, Right[0]);
    return Opcode == Instruction::Shl
               ? B.shiftLeft(Left, Right[0].Value)
               : B.shiftRight(Left, Right[0].Value,
                              Opcode == Instruction::AShr);
  default:
    return computeDivision(I, Left, Right);
  }
}

Bytes Selector::multiply(const Bytes &Left, const Bytes &Right) {
  static constexpr std::array<StringRef, 4> Names = {"__mulqi3", "__mulhi3",
                                                     "__mulsi3", "__muldi3"};
  if (B.multipliesByShifts(Right) || (B.HasMultiplier && Left.size() <= 3))
    return B.multiply(Left, Right);
  size_t Whole = bit_ceil(Left.size());
  return B.resize(
      callLibrary(Names[Log2_64(Whole)],
                  {B.resize(Left, Whole, false), B.resize(Right, Whole, false)},
                  Whole),
      Left.size(), false);
}

Bytes Selector::computeCast(const Operator &I) {
  Bytes Source = bytesOf(I.getOperand(0));
  bool IsSigned = I.getOpcode() == Instruction::SExt;
  if (I.getType()->isIntegerTy(1))
    return B.combine(Op::And, {Source[0]}, {Byte::number(1)});
  if (IsSigned && I.getOperand(0)->getType()->isIntegerTy(1))
    return Bytes(sizeOf(I), B.negate(Source)[0]);
  return B.resize(Source, sizeOf(I), IsSigned);
}

Bytes Selector::compute(const Operator &I) {
  if (Instruction::isBinaryOp(I.getOpcode()))
    return computeBinary(I);
  if (Instruction::isCast(I.getOpcode()))
    return computeCast(I);
  if (const auto *Address = dyn_cast<GEPOperator>(&I))
    return computeAddress(*Address);
  if (isa<FreezeInst>(I))
    return bytesOf(I.getOperand(0));
  if (isa<SelectInst>(I))
    return B.choose([&](Block *Then,
                        Block *Else) { branchOn(I.getOperand(0), Then, Else); },
                    sizeOf(I), [&] { return bytesOf(I.getOperand(1)); },
                    [&] { return bytesOf(I.getOperand(2)); });
  const auto *Part = dyn_cast<ExtractValueInst>(&I);
  if (!Part)
    return refuse(Instruction::getOpcodeName(I.getOpcode()), I);
  const Value *Whole = Part->getAggregateOperand();
  uint64_t Start = Layout.getStructLayout(cast<StructType>(Whole->getType()))
                       ->getElementOffset(Part->getIndices()[0]);
  Bytes All = bytesOf(Whole);
  return Bytes(ArrayRef(All).slice(Start, sizeOf(I)));
}

Bytes Selector::computeIntrinsic(const IntrinsicInst &I) {
  if (I.isAssumeLikeIntrinsic() && I.use_empty())
    return {};
  if (const auto *Fill = dyn_cast<MemIntrinsic>(&I)) {
    selectFill(*Fill);
    return {};
  }
  if (I.getIntrinsicID() == Intrinsic::trap)
    return callLibrary("abort", {}, 0);
  if (I.getIntrinsicID() == Intrinsic::stacksave) {
    Access Port = {.Offset = Byte::number(StackPointerAddress),
                   .IsVolatile = true};
    return {loadByte(Port, 0), loadByte(Port, 1)};
  }
  StringRef Name = I.getCalledFunction()->getName();
  if (I.arg_empty() || !I.getArgOperand(0)->getType()->isIntOrPtrTy() ||
      I.getArgOperand(0)->getType()->isIntegerTy(1))
    return refuse(Name, I);

  Bytes Left = bytesOf(I.getArgOperand(0));
  Bytes Right = I.arg_size() > 1 ? bytesOf(I.getArgOperand(1)) : Bytes();
  Bytes Zero(sizeOf(I), Byte::number(0));
  if (const auto *Choice = dyn_cast<MinMaxIntrinsic>(&I))
    return chooseBy(
        Choice->getPredicate(), Left, Right, [&] { return Left; }, Right);
  if (const auto *Order = dyn_cast<CmpIntrinsic>(&I)) {
    auto Number = [&](int64_t Value) {
      return bytesOfNumber(APInt(8 * Zero.size(), Value, /*isSigned=*/true));
    };
    auto Unequal = [&] {
      return chooseBy(
          Order->getLTPredicate(), Left, Right, [&] { return Number(-1); },
          Number(1));
    };
    return chooseBy(CmpInst::ICMP_NE, Left, Right, Unequal, Zero);
  }

  switch (I.getIntrinsicID()) {
  case Intrinsic::abs:
    return chooseBy(
        CmpInst::ICMP_SLT, Left, Zero, [&] { return B.negate(Left); }, Left);
  case Intrinsic::usub_sat:
    return chooseBy(
        CmpInst::ICMP_UGE, Left, Right, [&] { return B.subtract(Left, Right); },
        Zero);
  case Intrinsic::uadd_sat: {
    Bytes Sum = B.add(Left, Right);
    return chooseBy(
        CmpInst::ICMP_UGE, Sum, Left, [&] { return Sum; },
        Bytes(Sum.size(), Byte::number(UINT8_MAX)));
  }
  case Intrinsic::bswap:
    return Bytes(reverse(Left));
  case Intrinsic::ptrmask:
    return B.combine(Op::And, Left, Right);
  case Intrinsic::fshl:
  case Intrinsic::fshr:
    if (const auto *Count = dyn_cast<ConstantInt>(I.getArgOperand(2))) {
      unsigned Width = Count->getBitWidth();
      unsigned Bits = Count->getValue().urem(Width);
      if (I.getIntrinsicID() == Intrinsic::fshr)
        Bits = Width - Bits;
      return B.shiftPair(Left, Right, Bits);
    }
    return refuse(Name, I);
  default:
    return refuse(Name, I);
  }
}

} // namespace biplanc::bytewise
