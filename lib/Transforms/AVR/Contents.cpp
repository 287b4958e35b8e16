//===- Contents.cpp - What is known to be in each register ----------------===//

#include "Transforms/AVR/Contents.h"
#include "Transforms/AVR/MachinePasses.h"
#include <numeric>

using namespace llvm;

namespace biplanc::avr {

Contents::Contents() { std::iota(Values.begin(), Values.end(), FirstUnknown); }

std::optional<uint8_t> Contents::constant(unsigned Register) const {
  if (Values[Register] < FirstUnknown)
    return Values[Register];
  return std::nullopt;
}

unsigned Contents::original(unsigned Register) const {
  if (constant(Register) == 0 && areEqual(Register, ZeroRegister))
    return ZeroRegister;
  // The next multiplication takes r0 and r1.
  for (unsigned Other : seq(ZeroRegister + 1, RegisterCount))
    if (areEqual(Other, Register) && SetAt[Other] < SetAt[Register])
      Register = Other;
  return Register;
}

void Contents::set(unsigned Register, unsigned Value) {
  Values[Register] = Value;
  SetAt[Register] = ++Clock;
}

void Contents::advance(const MachineInstr &MI, const Instructions &Set) {
  Op Which = Set.op(MI);
  auto Register = [&](unsigned N) { return Set.number(MI.getOperand(N)); };
  if (Which == Op::Mov || Which == Op::Movw) {
    for (unsigned Byte : seq(Which == Op::Mov ? 1 : 2))
      set(Register(0) + Byte, Values[Register(1) + Byte]);
  } else if (Which == Op::Ldi && MI.getOperand(1).isImm()) {
    set(Register(0), uint8_t(MI.getOperand(1).getImm()));
  } else if (Which == Op::Eor && areEqual(Register(1), Register(2))) {
    set(Register(0), 0);
  } else {
    for (Units Rest = Set.effects(MI).Changes & AllRegisters; Rest;
         Rest &= Rest - 1)
      set(countr_zero(Rest), ++Clock);
  }
}

bool Contents::meet(const Contents &Other) {
  // An unknown value is numbered after the first register that holds it.
  Contents Met;
  for (unsigned Register : seq(RegisterCount)) {
    if (constant(Register) && Values[Register] == Other.Values[Register]) {
      Met.Values[Register] = Values[Register];
      continue;
    }
    unsigned First = 0;
    while (!areEqual(First, Register) || !Other.areEqual(First, Register))
      ++First;
    Met.Values[Register] = FirstUnknown + First;
  }
  return std::exchange(*this, Met).Values != Met.Values;
}

std::vector<std::optional<Contents>>
Contents::atStarts(const MachineFunction &MF, const Instructions &Set) {
  std::vector<std::optional<Contents>> Starts(MF.getNumBlockIDs());
  Contents &OnEntry = Starts[MF.front().getNumber()].emplace();
  // An interrupt may come in the middle of a multiplication.
  if (!isHandler(MF.getFunction()))
    OnEntry.Values[ZeroRegister] = 0;

  BitVector Stale(MF.getNumBlockIDs());
  Stale.set(MF.front().getNumber());
  while (Stale.any()) {
    for (const MachineBasicBlock &Block : MF) {
      const std::optional<Contents> &Start = Starts[Block.getNumber()];
      if (!Start || !Stale.test(Block.getNumber()))
        continue;
      Stale.reset(Block.getNumber());
      Contents End = *Start;
      for (const MachineInstr &MI : Block)
        End.advance(MI, Set);
      for (const MachineBasicBlock *Next : Block.successors()) {
        std::optional<Contents> &Known = Starts[Next->getNumber()];
        bool IsNew = !Known;
        if ((IsNew ? Known.emplace(End) : *Known).meet(End) || IsNew)
          Stale.set(Next->getNumber());
      }
    }
  }
  return Starts;
}

} // namespace biplanc::avr
