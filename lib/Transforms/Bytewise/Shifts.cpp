//===- Shifts.cpp - Shifting lists of bytes -------------------------------===//
//
// The chip shifts by one bit. Whole bytes only change their names, four bits
// can go by `swap`, and six or seven are a whole byte and a shift back.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Bytewise/Builder.h"

using namespace llvm;

namespace biplanc::bytewise {

void Builder::shiftOnce(Instruction::BinaryOps Kind, ArrayRef<Byte> Value) {
  // With one operand, these add a register to itself.
  if (Kind == Instruction::Shl) {
    append(Op::Add, changes(Value.front()));
    for (Byte Part : drop_begin(Value))
      append(Op::Adc, changes(Part));
    return;
  }
  append(Kind == Instruction::AShr ? Op::Asr : Op::Lsr, changes(Value.back()));
  for (Byte Part : reverse(Value.drop_back()))
    append(Op::Ror, changes(Part));
}

/// Of one byte or two.
Bytes Builder::shiftNibbles(bool Left, ArrayRef<Byte> Value) {
  Bytes Result = copy(Value);
  Byte Mask = Byte::number(Left ? 0xF0 : 0x0F);
  Byte Taker = Left ? Result.back() : Result.front();
  Byte Giver = Left ? Result.front() : Result.back();
  for (Byte Part : Result)
    append(Op::Swap, changes(Part));
  append(Op::And, {changes(Taker), reads(Mask)});
  if (Giver == Taker)
    return Result;
  append(Op::Eor, {changes(Taker), reads(Giver)});
  append(Op::And, {changes(Giver), reads(Mask)});
  append(Op::Eor, {changes(Taker), reads(Giver)});
  return Result;
}

Bytes Builder::shiftLeft(Bytes Value, unsigned Bits) {
  const Byte Zero = Byte::number(0);
  if (std::optional<APInt> Known = numberOf(Value))
    return bytesOfNumber(Known->shl(std::min(Bits, Known->getBitWidth())));
  if (Bits >= 8 || Value[0].is(0)) {
    if (Value.size() == 1)
      return {Zero};
    Bytes Rest = Bits >= 8
                     ? shiftLeft(Bytes(ArrayRef(Value).drop_back()), Bits - 8)
                     : shiftLeft(Bytes(ArrayRef(Value).drop_front()), Bits);
    Rest.insert(Rest.begin(), Zero);
    return Rest;
  }
  if (!Bits)
    return Value;
  if (Value.size() > 2 && Value.back().is(0) && Value.end()[-2].is(0))
    return resize(shiftLeft(Bytes(ArrayRef(Value).drop_back()), Bits),
                  Value.size(), false);

  if (Bits == 7 || (Bits == 6 && Value.size() > 1)) {
    Value.insert(Value.begin(), Zero);
    bool HasSpare = !Value.back().is(0);
    Bytes Result = copy(ArrayRef(Value).drop_back(!HasSpare));
    for (unsigned Back = Bits; Back < 8; ++Back)
      shiftOnce(Instruction::LShr, Result);
    Result.pop_back_n(HasSpare);
    return Result;
  }
  if (HasMultiplier && Bits >= 3 && Value.size() == 2 && Value[1].is(0)) {
    Bytes Product = fresh(2);
    append(Op::Mul, {reads(Value[0], AnyRegister),
                     reads(Byte::number(1 << Bits), AnyRegister),
                     writes(Product, unit(0))});
    return Product;
  }
  bool Swaps = Bits >= 4 && Value.size() <= 2;
  Bytes Result = Swaps ? shiftNibbles(/*Left=*/true, Value) : copy(Value);
  for (unsigned Done = Swaps ? 4 : 0; Done < Bits; ++Done)
    shiftOnce(Instruction::Shl, Result);
  return Result;
}

Bytes Builder::shiftRight(Bytes Value, unsigned Bits, bool IsSigned) {
  size_t Count = Value.size();
  Bits = std::min<unsigned>(Bits, 8 * Count - 1);
  if (std::optional<APInt> Known = numberOf(Value))
    return bytesOfNumber(IsSigned ? Known->ashr(Bits) : Known->lshr(Bits));
  if (IsSigned && Bits == 8 * Count - 1)
    return Bytes(Count, signOf(Value.back()));
  if (Bits >= 8)
    return resize(
        shiftRight(Bytes(ArrayRef(Value).drop_front()), Bits - 8, IsSigned),
        Count, IsSigned);
  if (!Bits)
    return Value;
  if (Value.back().is(0) || (IsSigned && isSignExtended(Value))) {
    IsSigned &= !Value.pop_back_val().is(0);
    return resize(shiftRight(Value, Bits, IsSigned), Count, IsSigned);
  }

  if (Bits == 7 || (Bits == 6 && Count > 1)) {
    Bytes Result = copy(resize(Value, Count + 1, IsSigned));
    for (unsigned Back = Bits; Back < 8; ++Back)
      shiftOnce(Instruction::Shl, Result);
    return Bytes(ArrayRef(Result).drop_front());
  }
  bool Swaps = Bits >= 4 && Count <= 2 && !IsSigned;
  Bytes Result = Swaps ? shiftNibbles(/*Left=*/false, Value) : copy(Value);
  for (unsigned Done = Swaps ? 4 : 0; Done < Bits; ++Done)
    shiftOnce(IsSigned ? Instruction::AShr : Instruction::LShr, Result);
  return Result;
}

Bytes Builder::shiftPair(const Bytes &Upper, const Bytes &Lower,
                         unsigned Bits) {
  Bytes Both = Lower;
  Both.append(Upper);
  ArrayRef<Byte> Window = ArrayRef(Both).drop_back(Bits / 8);
  if (Bits % 8 == 0)
    return Bytes(Window.take_back(Upper.size()));
  Bytes Shifted =
      shiftLeft(Bytes(Window.take_back(Upper.size() + 1)), Bits % 8);
  return Bytes(ArrayRef(Shifted).drop_front());
}

Bytes Builder::shiftInLoop(Instruction::BinaryOps Kind, const Bytes &Value,
                           Byte Bits) {
  static constexpr unsigned UsualTurns = 4;
  Bytes Result = copy(Value);
  Bytes Left = copy(Bits);
  Block *Turn = createArm(UsualTurns), *Test = createArm(UsualTurns + 1);
  Block *End = createArm(1);
  jump(Test);
  enter(Turn);
  shiftOnce(Kind, Result);
  jump(Test);
  enter(Test);
  append(Op::Dec, changes(Left));
  Likelihood = {UsualTurns, UsualTurns + 1};
  branch(Op::Brpl, Turn, End);
  enter(End);
  return Result;
}

} // namespace biplanc::bytewise
