//===- Wire.cpp - A board's pin, and all that is joined to it -------------===//

#include "Bench/Wire.h"
#include "Bench/Part.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace biplanc::bench {

Lead::Lead(Wire &Joined, Part &Owner, Drive AtRest)
    : Joined(Joined), Owner(Owner), AtRest(AtRest), WasHigh(isHigh()) {}

Level Lead::level() const { return Joined.level(); }

bool Lead::isHigh() const { return Joined.isHigh(); }

Drive Lead::boardSide() const { return Joined.Board; }

void Lead::hold(Drive How) {
  if (!Owner.isConnected())
    How = Drive::None;
  if (std::exchange(Held, How) != How)
    Joined.settle(this);
}

Drive Wire::outside() const {
  Drive Strongest = Setting ? firmly(*Setting) : Drive::None;
  for (const Lead &L : Leads)
    if (Strongest != Drive::Low)
      Strongest = L.Held == Drive::Low ? L.Held : std::max(Strongest, L.Held);
  return Strongest;
}

Level Wire::level() const {
  if (isFirm(Board))
    return Board == Drive::High ? Level(BoardDuty) : Low;
  // A part's resistor is stronger than the chip's.
  Drive Winner = outside();
  if (Winner == Drive::None)
    Winner = Board;
  if (Winner == Drive::None)
    return Floating;
  return Winner == Drive::High || Winner == Drive::PullUp ? High : Low;
}

void Wire::setBoardSide(Drive How, uint8_t Duty) {
  if (std::pair(Board, BoardDuty) == std::pair(How, Duty))
    return;
  Board = How;
  BoardDuty = Duty;
  settle(nullptr);
}

void Wire::set(bool IsHigh) {
  Setting = IsHigh;
  settle(nullptr);
}

bool Wire::isAnswered() const {
  return any_of(Leads, [](const Lead &L) {
    return (L.OnEdge || L.OnChange) && L.Owner.drivesPins();
  });
}

void Wire::findFights() {
  const Lead *First = nullptr;
  for (Lead &L : Leads) {
    if (!isFirm(L.Held))
      continue;
    if (isFirm(Board) && Board != L.Held)
      OnFight(L.Owner, nullptr, L.Held == Drive::High);
    else if (First && First->Held != L.Held)
      OnFight(L.Owner, &First->Owner, L.Held == Drive::High);
    First = First ? First : &L;
  }
}

void Wire::settle(const Lead *Cause) {
  OnChange();
  for (Lead &L : Leads) {
    // A part may have answered by now, so the level is asked for each time.
    bool IsEdge = std::exchange(L.WasHigh, L.isHigh()) != L.isHigh();
    if (&L == Cause || !L.Owner.isConnected())
      continue;
    if (IsEdge && L.OnEdge)
      L.OnEdge(L.WasHigh);
    if (L.OnChange)
      L.OnChange();
  }
  findFights();
}

} // namespace biplanc::bench
