//===- Mover.cpp - Moving bytes between registers and slots ---------------===//

#include "Transforms/Bytewise/Mover.h"

using namespace llvm;

namespace biplanc::bytewise {

void Mover::append(Step New) {
  Units Written = New.Clobbers;
  New.forEachWrite([&](Byte Part) { Written |= Part.units(); });
  for (auto [Register, Value] : enumerate(Held))
    if (Written & unit(Register))
      Value = {};
  if (New.Kind != Step::Entry)
    C.Changed |= Written;
  Current->Steps.push_back(std::move(New));
}

void Mover::append(Op Which, ArrayRef<Operand> Operands) {
  append({.Which = Which, .Operands{Operands}, .Place = Place});
}

unsigned Mover::priceOf(unsigned Register) const {
  if (!(C.Changed & unit(Register)))
    return C.Saved & unit(Register) ? 8 : 2;
  // Z often has an address that will be wanted again.
  if (Register >= avr::ZPointer)
    return 3;
  return Held[Register] ? 1 : 0;
}

std::optional<unsigned> Mover::cheapestOf(Units Free) const {
  std::optional<unsigned> Best;
  for (unsigned Register : reverse(seq(avr::RegisterCount)))
    if ((Free & Usable & unit(Register)) &&
        (!Best || priceOf(Register) < priceOf(*Best)))
      Best = Register;
  return Best;
}

Byte Mover::spareSlot(unsigned Number) {
  C.Slots = std::max(C.Slots, FirstSpare + Number + 1);
  return Byte::of(Byte::Slot, FirstSpare + Number);
}

/// \p Free has the registers that may serve on the way, r0 among them.
void Mover::moveOne(Move One, Units Free) {
  auto [To, From] = One;
  Operand Frame = reads(framePointer(), Y);
  if (From.is(0) && !(To.units() & UpperRegisters))
    From = Byte::reg(avr::ZeroRegister);
  if (From.Kind == Byte::Register && To.Kind == Byte::Register) {
    Byte Mirrored = Held[From.Value];
    append(Op::Mov, {writes(To), reads(From)});
    Held[To.Value] = To.Value ? Mirrored : Byte();
  } else if (From.Kind == Byte::Register) {
    append(Op::Std, {Frame, literal(To), reads(From)});
    std::ranges::replace(Held, To, Byte());
    if (From.units() & AnyRegister)
      Held[From.Value] = To;
  } else if (From.Kind == Byte::Slot && To.Kind == Byte::Register) {
    append(Op::Ldd, {writes(To), Frame, literal(From)});
    Held[To.Value] = To.Value ? From : Byte();
  } else if (From.isConstant() && (To.units() & UpperRegisters)) {
    append(Op::Ldi, {writes(To), literal(From)});
    Held[To.Value] = From;
  } else if (const Byte *Mirror = find(Held, From); Mirror != Held.end()) {
    moveOne({To, Byte::reg(Mirror - Held.begin())}, Free);
  } else if (std::optional<unsigned> Between = cheapestOf(
                 Free & (From.isConstant() ? UpperRegisters : AnyRegister));
             Between || (From.Kind == Byte::Slot && (Free & unit(0)))) {
    moveOne({Byte::reg(Between.value_or(0)), From}, 0);
    moveOne({To, Byte::reg(Between.value_or(0))}, 0);
  } else {
    // An upper register is lent for the moment.
    Byte Lent = Byte::reg(avr::ZPointer);
    Byte Shelter = Free & unit(0) ? Byte::reg(0) : spareSlot(0);
    for (Move Each :
         {Move{Shelter, Lent}, {Lent, From}, {To, Lent}, {Lent, Shelter}})
      moveOne(Each, 0);
  }
}

static bool isRead(ArrayRef<Move> Moves, Byte Place) {
  return any_of(Moves, [&](Move Each) { return Each.From == Place; });
}

/// Makes \p Half and the move of the other half of its pair, if that is ready.
bool Mover::movePair(SmallVectorImpl<Move> &Moves, Move Half) {
  if (!Half.To.units() || !Half.From.units() ||
      (Half.To.Value ^ Half.From.Value) % 2)
    return false;
  Byte To = Byte::reg(Half.To.Value ^ 1), From = Byte::reg(Half.From.Value ^ 1);
  auto *Other = find_if(
      Moves, [&](Move Each) { return Each.To == To && Each.From == From; });
  if (Other == Moves.end() || isRead(Moves, To))
    return false;
  Moves.erase(Other);
  auto PairOf = [](Byte Part) {
    return Bytes{Byte::reg(Part.Value & ~1), Byte::reg(Part.Value | 1)};
  };
  append(Op::Movw, {writes(PairOf(To)), reads(PairOf(From))});
  return true;
}

void Mover::moveVariables(SmallVectorImpl<Move> &Moves, Units Kept) {
  while (!Moves.empty()) {
    Units Free = avr::AllRegisters & ~Kept;
    for (Move Each : Moves)
      Free &= ~Each.From.units();
    auto *Ready =
        find_if(Moves, [&](Move Each) { return !isRead(Moves, Each.To); });
    if (Ready == Moves.end()) {
      // Only cycles are left, and one is opened.
      Byte Opened = Moves[0].From;
      Byte Aside = Free & unit(0) ? Byte::reg(0) : spareSlot(1);
      moveOne({Aside, Opened}, Free);
      for (Move &Each : Moves)
        if (Each.From == Opened)
          Each.From = Aside;
      continue;
    }
    Move Next = *Ready;
    Moves.erase(Ready);
    if (!movePair(Moves, Next))
      moveOne(Next, Free);
  }
}

void Mover::move(SmallVectorImpl<Move> &Moves, Units Kept) {
  SmallVector<Move> Variables, Constants;
  Units Targets = 0, LastToBeSet = 0;
  for (auto [To, From] : Moves) {
    Targets |= To.units();
    if (To == From || From.Kind == Byte::Undefined ||
        (To.units() && holds(To.Value, From)))
      continue;
    if (const Byte *Mirror = find(Held, From);
        From.Kind == Byte::Slot && Mirror != Held.end())
      From = Byte::reg(Mirror - Held.begin());
    (From.isConstant() ? Constants : Variables).push_back({To, From});
    if (From.isConstant())
      LastToBeSet |= To.units() & UpperRegisters;
  }
  Kept = (Kept | Targets) & ~LastToBeSet;
  moveVariables(Variables, Kept);
  // An upper register first serves for the constants of lower ones.
  for (bool IsLast : {false, true})
    for (Move Each : Constants)
      if (bool(Each.To.units() & LastToBeSet) == IsLast)
        moveOne(Each, avr::AllRegisters & ~Kept);
}

} // namespace biplanc::bytewise
