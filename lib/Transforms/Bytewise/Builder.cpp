//===- Builder.cpp - Sums, products and logic on lists of bytes -----------===//

#include "Transforms/Bytewise/Builder.h"
#include "llvm/IR/Function.h"

using namespace llvm;

namespace biplanc::bytewise {

static const Byte Zero = Byte::number(0);

Bytes bytesOfNumber(const APInt &Value) {
  APInt Whole = Value.zext(alignTo(Value.getBitWidth(), 8));
  Bytes Found;
  for (unsigned Bit = 0; Bit < Whole.getBitWidth(); Bit += 8)
    Found.push_back(
        Byte::of(Byte::Number, Whole.extractBits(8, Bit).getZExtValue()));
  return Found;
}

std::optional<APInt> numberOf(ArrayRef<Byte> Value) {
  APInt Found(8 * Value.size(), 0);
  for (auto [Position, Part] : enumerate(Value)) {
    if (Part.Kind != Byte::Number)
      return std::nullopt;
    Found.insertBits(Part.Value, 8 * Position, 8);
  }
  return Found;
}

Bytes bytesOfAddress(const GlobalValue *Symbol, int64_t Offset) {
  auto Wrapped = static_cast<int16_t>(Offset);
  return {{Byte::Low, false, Wrapped, Symbol},
          {Byte::High, false, Wrapped, Symbol}};
}

std::optional<Byte> addressOf(ArrayRef<Byte> Value) {
  // Code is counted in words, and the assembler adds to its address in bytes.
  if (Value.size() != 2 || isa_and_nonnull<Function>(Value[0].Symbol) ||
      Value != ArrayRef(bytesOfAddress(Value[0].Symbol, Value[0].Value)))
    return std::nullopt;
  return Byte{Byte::Address, false, Value[0].Value, Value[0].Symbol};
}

Block *Builder::createBlock(float Frequency) {
  Block *New = C.Blocks.emplace_back(std::make_unique<Block>()).get();
  New->Frequency = Frequency;
  return New;
}

Block *Builder::createArm(float Share) {
  Block *New = createBlock(Current->Frequency * Share);
  New->BeforeLoop = Current->BeforeLoop;
  return New;
}

void Builder::enter(Block *Next) {
  Current = Next;
  Signs.clear();
}

void Builder::jump(Block *To) {
  Current->Successors = {To};
  Current->Place = Place;
}

void Builder::branch(Op Condition, Block *IfSo, Block *IfNot) {
  jump(IfSo);
  Current->Likelihood = std::exchange(Likelihood, {1, 2});
  if (IfSo == IfNot)
    return;
  Current->Successors.push_back(IfNot);
  Current->Branch = Condition;
}

Step &Builder::append(Step::Form Kind) {
  return Current->Steps.emplace_back(
      Step{.Kind = Kind, .HasEffect = Kind > Step::Copy, .Place = Place});
}

Step &Builder::append(Op Which, ArrayRef<Operand> Operands) {
  Step &New = append(Step::Instruction);
  New.Which = Which;
  New.Operands.assign(Operands);
  return New;
}

Bytes Builder::fresh(size_t Count) {
  Bytes New(Count);
  for (Byte &Part : New)
    Part = Byte::of(Byte::Virtual, C.Virtuals++);
  return New;
}

void Builder::assign(ArrayRef<Byte> To, ArrayRef<Byte> From) {
  Step &Copy = append(Step::Copy);
  for (size_t Low = 0; Low < To.size(); Low += 2)
    if (Operand Pair = {halves(From.slice(Low)), halves(To.slice(Low))};
        Pair.Out[0] || Pair.Out[1])
      Copy.Operands.push_back(Pair);
}

Bytes Builder::copy(ArrayRef<Byte> From) {
  Bytes New = fresh(From.size());
  assign(New, From);
  return New;
}

Bytes Builder::chain(Op First, Op Rest, ArrayRef<Byte> Left,
                     ArrayRef<Byte> Right) {
  Bytes Result = copy(Left);
  for (auto [Part, Other] : zip_equal(Result, Right))
    append(std::exchange(First, Rest), {changes(Part), reads(Other)});
  return Result;
}

static bool isConstant(ArrayRef<Byte> Value) {
  return all_of(Value, std::mem_fn(&Byte::isConstant));
}

static Bytes above(Byte Lowest, Bytes Rest) {
  Rest.insert(Rest.begin(), Lowest);
  return Rest;
}

static Bytes withoutLowest(ArrayRef<Byte> Value) {
  return Bytes(Value.drop_front());
}

Bytes Builder::add(Bytes Left, Bytes Right) {
  if (Left.empty())
    return {};
  if (isConstant(Left) && !numberOf(Right))
    std::swap(Left, Right);
  std::optional<APInt> Addend = numberOf(Right);
  if (std::optional<APInt> Other = numberOf(Left); Other && Addend)
    return bytesOfNumber(*Other + *Addend);
  if (std::optional<Byte> Start = addressOf(Left); Start && Addend)
    return bytesOfAddress(Start->Symbol, Start->Value + Addend->getSExtValue());
  if (Left[0].is(0) || Right[0].is(0))
    return above(Left[0].is(0) ? Right[0] : Left[0],
                 add(withoutLowest(Left), withoutLowest(Right)));

  if (Right.size() == 1 && (Right[0].is(1) || Right[0].is(UINT8_MAX))) {
    Bytes Result = copy(Left);
    append(Right[0].is(1) ? Op::Inc : Op::Dec, changes(Result));
    return Result;
  }
  // The chip subtracts constants, but does not add them.
  if (Addend)
    return chain(Op::Sub, Op::Sbc, Left, bytesOfNumber(-*Addend));
  if (!addressOf(Right))
    return chain(Op::Add, Op::Adc, Left, Right);
  Right[0].IsNegated = Right[1].IsNegated = true;
  return chain(Op::Sub, Op::Sbc, Left, Right);
}

std::optional<size_t> Builder::bytesTaking(ArrayRef<Byte> Addend) const {
  static constexpr uint64_t MostForOneByte = 32;
  if (!SavesTime || Addend.size() < 4 || Addend[0].is(0))
    return std::nullopt;
  if (std::optional<APInt> Known = numberOf(Addend))
    return Known->abs().ule(MostForOneByte) ? std::optional(1) : std::nullopt;
  if (all_of(Addend.drop_front(2), [](Byte Part) { return Part.is(0); }))
    return 2;
  return std::nullopt;
}

void Builder::addRarelyCarrying(const Bytes &Low, const Bytes &Addend,
                                function_ref<void(const Bytes &)> Keep,
                                function_ref<void(const Bytes &)> Carry) {
  static constexpr unsigned Odds = 32;
  std::optional<APInt> Known = numberOf(Addend);
  bool GoesDown = Known && Known->isNegative();
  Keep(Known ? chain(Op::Sub, Op::Sbc, Low, bytesOfNumber(-Known->trunc(8)))
             : chain(Op::Add, Op::Adc, Low,
                     ArrayRef(Addend).take_front(Low.size())));
  Block *Rare = createArm(1.0F / Odds), *End = createArm(1);
  // Taking -N away borrows just when adding N would not carry.
  branch(Known && !GoesDown ? Op::Brlo : Op::Brsh, End, Rare);
  enter(Rare);
  Carry(bytesOfNumber(APInt(8 * (Addend.size() - Low.size()), GoesDown ? -1 : 1,
                            /*isSigned=*/true)));
  jump(End);
  enter(End);
}

Bytes Builder::subtract(Bytes Left, Bytes Right) {
  if (std::optional<APInt> Known = numberOf(Right))
    return add(Left, bytesOfNumber(-*Known));
  if (Right[0].is(0))
    return above(Left[0], subtract(withoutLowest(Left), withoutLowest(Right)));
  if (numberOf(Left) == APInt::getZero(8 * Left.size()))
    return negate(Right);
  return chain(Op::Sub, Op::Sbc, Left, Right);
}

Bytes Builder::negate(const Bytes &Value) {
  if (Value.back().isConstant())
    return chain(Op::Sub, Op::Sbc, Bytes(Value.size(), Zero), Value);
  Bytes Result = copy(Value);
  for (Byte Part : drop_begin(Result))
    append(Op::Com, changes(Part));
  append(Op::Neg, changes(Result[0]));
  for (Byte Part : drop_begin(Result))
    append(Op::Sbc, {changes(Part), reads(Byte::number(UINT8_MAX))});
  return Result;
}

/// \p Right is the constant, if either is.
static Byte fold(Op Which, Byte Left, Byte Right) {
  if (Left.Kind == Byte::Number && Right.Kind == Byte::Number)
    return Byte::number(Which == Op::And  ? Left.Value & Right.Value
                        : Which == Op::Or ? Left.Value | Right.Value
                                          : Left.Value ^ Right.Value);
  if (Left == Right)
    return Which == Op::Eor ? Zero : Left;
  if (Right.is(Which == Op::And ? UINT8_MAX : 0))
    return Left;
  if (Which != Op::Eor && (Right.is(0) || Right.is(UINT8_MAX)))
    return Right;
  return {};
}

Bytes Builder::combine(Op Which, Bytes Left, Bytes Right) {
  Bytes Result, Copies;
  for (auto [Part, Other] : zip_equal(Left, Right)) {
    if (Part.Kind == Byte::Number)
      std::swap(Part, Other);
    Byte Folded = fold(Which, Part, Other);
    Copies.push_back(Folded ? Byte() : fresh(1)[0]);
    Result.push_back(Folded ? Folded : Copies.back());
    if (Folded)
      Part = {};
  }
  assign(Copies, Left);
  for (auto [Part, Other] : zip_equal(Copies, Right)) {
    if (!Part)
      continue;
    if (Which == Op::Eor && Other.is(UINT8_MAX))
      append(Op::Com, changes(Part));
    else
      append(Which == Op::Eor && Other.is(0x80) ? Op::Sub : Which,
             {changes(Part), reads(Other)});
  }
  return Result;
}

bool Builder::multipliesByShifts(ArrayRef<Byte> Factor) const {
  std::optional<APInt> Known = numberOf(Factor);
  if (!Known)
    return false;
  if (HasMultiplier)
    return Known->popcount() <= 1 || Known->ule(3) || *Known == 5;
  return Known->popcount() * Factor.size() <= 6;
}

Bytes Builder::multiply(Bytes Left, Bytes Right) {
  Bytes Sum(Left.size(), Zero);
  if (std::optional<APInt> Factor = numberOf(Right);
      Factor && multipliesByShifts(Right)) {
    unsigned Waiting = 0;
    for (unsigned Bit : reverse(seq(Factor->getActiveBits()))) {
      ++Waiting;
      if ((*Factor)[Bit])
        Sum = add(shiftLeft(Sum, std::exchange(Waiting, 0)), Left);
    }
    return shiftLeft(Sum, Waiting);
  }

  if (Left.size() == 2 && isSignExtended(Left) && isSignExtended(Right) &&
      !Right[1].is(0) && !Left[1].is(0)) {
    Sum = fresh(2);
    append(Op::Muls, {reads(Left[0], UpperRegisters),
                      reads(Right[0], UpperRegisters), writes(Sum, unit(0))});
    return Sum;
  }
  for (size_t Column : seq(Left.size())) {
    for (size_t I : seq(Column + 1)) {
      if (Left[I].is(0) || Right[Column - I].is(0))
        continue;
      Bytes Product = fresh(Column + 1 < Left.size() ? 2 : 1);
      append(Op::Mul,
             {reads(Left[I], AnyRegister),
              reads(Right[Column - I], AnyRegister), writes(Product, unit(0))});
      Product.insert(Product.begin(), Column, Zero);
      Sum = add(Sum, resize(Product, Left.size(), false));
    }
  }
  return Sum;
}

Byte Builder::signOf(Byte Top) {
  if (Top.Kind == Byte::Number)
    return Byte::number(Top.Value > INT8_MAX ? UINT8_MAX : 0);
  if (Top.isVirtual() && SignSources.contains(Top.Value))
    return Top;
  if (Top.isVirtual() && Signs.contains(Top.Value))
    return Signs[Top.Value];
  Byte Sign = copy(Top)[0];
  append(Op::Add, changes(Sign));
  append(Op::Sbc, changes(Sign));
  SignSources[Sign.Value] = Top;
  if (Top.isVirtual())
    Signs[Top.Value] = Sign;
  return Sign;
}

bool Builder::isSignExtended(ArrayRef<Byte> Value) const {
  if (Value.size() < 2)
    return false;
  Byte Top = Value.back(), Below = Value[Value.size() - 2];
  if (Below.Kind == Byte::Number)
    return Top.is(Below.Value > INT8_MAX ? UINT8_MAX : 0);
  return Top.isVirtual() && SignSources.contains(Top.Value) &&
         (Top == Below || SignSources.at(Top.Value) == Below);
}

Bytes Builder::resize(Bytes Value, size_t Count, bool IsSigned) {
  Value.resize(Count,
               IsSigned && Count > Value.size() ? signOf(Value.back()) : Zero);
  return Value;
}

} // namespace biplanc::bytewise
