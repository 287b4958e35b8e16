//===- RemoveDeadBytes.cpp - Dropping results that nothing reads ----------===//
//
// Walks each block backwards. It removes instructions whose bytes and flags are
// all dead, has a value computed in the register that it is then moved to, and
// makes one instruction of two where what differs is dead.
//
//===----------------------------------------------------------------------===//

#include "Transforms/AVR/Liveness.h"
#include "Transforms/AVR/MachinePasses.h"

using namespace llvm;

namespace biplanc::avr {

/// How far back a move's value is followed.
static constexpr unsigned MostInstructionsRenamed = 24;

/// Whether \p MI can have the registers \p From exchanged for those at \p To.
static bool canRename(const MachineInstr &MI, Units From, unsigned To,
                      const Instructions &Set) {
  if (Set.has(MI, Fixed) || (Set.has(MI, Upper) && To < FirstUpperRegister))
    return false;
  return all_of(MI.explicit_operands(), [&](const MachineOperand &Operand) {
    Units Named = Set.units(Operand);
    return !(Named & From) || has_single_bit(Named) ||
           (Named == From && Set.op(MI) == Op::Movw);
  });
}

/// For a move whose source dies: computes the value in the destination instead.
static bool computeInPlace(MachineInstr &Move, const Instructions &Set) {
  Units From = Set.units(Move.getOperand(1));
  Units To = Set.units(Move.getOperand(0));
  unsigned Source = Set.number(Move.getOperand(1));
  unsigned Destination = Set.number(Move.getOperand(0));
  if ((From | To) & (unit(0) | unit(ZeroRegister)))
    return false;
  auto Renamed = [&](Units Old) {
    return (Old & From) >> Source << Destination;
  };

  // The bytes whose value has been followed to its start leave Wanted.
  Units Wanted = From;
  SmallVector<std::pair<MachineOperand *, Units>> Operands;
  MachineInstr *MI = &Move;
  for (unsigned Seen = 0; Wanted; ++Seen) {
    MI = MI->getPrevNode();
    if (!MI || Seen == MostInstructionsRenamed)
      return false;
    Effects E = Set.effects(*MI);
    Units Earlier = Wanted & ~(E.Kills & ~E.Reads);
    // Only the instruction that starts the value may read the destination, and
    // a load may not use it as its address.
    if ((E.Changes & Renamed(Wanted)) ||
        (E.Reads & Renamed(MI->mayLoad() ? Wanted : Earlier)))
      return false;
    if ((E.Reads | E.Changes) & Wanted) {
      if (!canRename(*MI, Wanted, Destination, Set))
        return false;
      for (MachineOperand &Operand : MI->explicit_operands())
        if (Set.units(Operand) & Wanted)
          Operands.emplace_back(&Operand, Renamed(Set.units(Operand)));
    }
    Wanted = Earlier;
  }

  for (auto [Operand, New] : Operands)
    Operand->setReg(has_single_bit(New) ? Set.byte(countr_zero(New))
                                        : Set.pair(countr_zero(New)));
  return true;
}

/// Turns \p Second and the move in front of it into one, if they are of a pair.
static bool pairMoves(MachineInstr &Second, const Instructions &Set) {
  MachineInstr *First = Second.getPrevNode();
  if (!Set.HasMovw || !First || Set.op(*First) != Op::Mov)
    return false;
  unsigned To = Set.number(First->getOperand(0));
  unsigned From = Set.number(First->getOperand(1));
  if (To % 2 != From % 2 || Set.number(Second.getOperand(0)) != (To ^ 1) ||
      Set.number(Second.getOperand(1)) != (From ^ 1))
    return false;
  Set.build(*First, Op::Movw)
      .addDef(Set.pair(To & ~1U))
      .addUse(Set.pair(From & ~1U));
  First->eraseFromParent();
  return true;
}

/// Makes `sbci` of `ldi` and `cpc`, where neither register is wanted
/// afterwards.
static bool compareBySubtracting(MachineInstr &Compare, Units Live,
                                 const Instructions &Set) {
  MachineInstr *Load = Compare.getPrevNode();
  const MachineOperand &Subject = Compare.getOperand(0);
  const MachineOperand &Other = Compare.getOperand(1);
  if (!Load || Set.op(*Load) != Op::Ldi ||
      Load->getOperand(0).getReg() != Other.getReg() ||
      Subject.getReg() == Other.getReg() ||
      Set.number(Subject) < FirstUpperRegister ||
      (Live & (Set.units(Subject) | Set.units(Other))))
    return false;
  Set.build(Compare, Op::Sbci)
      .addDef(Subject.getReg())
      .addUse(Subject.getReg())
      .add(Load->getOperand(1));
  Load->eraseFromParent();
  return true;
}

/// Makes `adiw` or `sbiw` of \p Upper and the `subi` in front of it.
static bool addToPair(MachineInstr &Upper, Units Live,
                      const Instructions &Set) {
  static constexpr unsigned FirstPair = 24;
  MachineInstr *Lower = Upper.getPrevNode();
  if (!Lower || Set.op(*Lower) != Op::Subi || !Lower->getOperand(2).isImm() ||
      !Upper.getOperand(2).isImm() || (Live & AllFlags & ~Zero) || !Set.HasMovw)
    return false;
  unsigned Low = Set.number(Lower->getOperand(0));
  int64_t Taken = int16_t(uint8_t(Lower->getOperand(2).getImm()) |
                          uint8_t(Upper.getOperand(2).getImm()) << 8);
  if (Low < FirstPair || Low % 2 ||
      Set.number(Upper.getOperand(0)) != Low + 1 || !isUInt<6>(std::abs(Taken)))
    return false;
  Set.build(Upper, Taken < 0 ? Op::Adiw : Op::Sbiw)
      .addDef(Set.pair(Low))
      .addUse(Set.pair(Low))
      .addImm(std::abs(Taken));
  Lower->eraseFromParent();
  return true;
}

/// Moves the step of a counter down to its test for 0, which can then go.
static bool stepAtTest(MachineInstr &Test, Units Live,
                       const Instructions &Set) {
  static constexpr unsigned MostPassed = 8;
  const MachineOperand &Other = Test.getOperand(1);
  if ((Live & AllFlags & ~Zero) ||
      (Other.isImm() ? Other.getImm() != 0
                     : Set.units(Other) != unit(ZeroRegister)))
    return false;
  Units Counter = Set.units(Test.getOperand(0));
  MachineInstr *MI = Test.getPrevNode();
  for (unsigned Seen = 0; MI && Seen < MostPassed; MI = MI->getPrevNode()) {
    Effects E = Set.effects(*MI);
    if (!((E.Reads | E.Changes) & Counter)) {
      Live = liveBefore(E, Seen ? Live : Live & ~AllFlags);
      Seen += !MI->isDebugInstr();
      continue;
    }
    if (!Seen || (Live & AllFlags) ||
        !is_contained({Op::Inc, Op::Dec}, Set.op(*MI)))
      return false;
    Set.statusWrite(*MI)->setIsDead(false);
    MI->moveBefore(&Test);
    return true;
  }
  return false;
}

/// Tells whether \p MI is no longer needed. What replaces it goes in front.
static bool makeRedundant(MachineInstr &MI, Units Live,
                          const Instructions &Set) {
  Effects E = Set.effects(MI);
  if (Set.has(MI, Pure) && !(E.Changes & Live))
    return true;
  Op Which = Set.op(MI);
  if (Which == Op::Cp || Which == Op::Cpi)
    return stepAtTest(MI, Live, Set);
  if (Which == Op::Cpc)
    return compareBySubtracting(MI, Live, Set);
  if (Which == Op::Sbci)
    return addToPair(MI, Live, Set);
  if (Which != Op::Mov && Which != Op::Movw)
    return false;
  if (E.Reads == E.Kills)
    return true;

  if (Which == Op::Movw && has_single_bit(E.Kills & Live)) {
    unsigned To = countr_zero(E.Kills & Live);
    Set.buildMove(MI, To, Set.number(MI.getOperand(1)) + To % 2);
    return true;
  }
  return (!(E.Reads & Live) && computeInPlace(MI, Set)) ||
         (Which == Op::Mov && pairMoves(MI, Set));
}

bool removeDeadBytes(MachineFunction &MF, const Instructions &Set) {
  std::vector<Units> LiveAtEnd = liveAtEnds(MF, Set);
  bool Changed = false;
  for (MachineBasicBlock &Block : MF) {
    Units Live = LiveAtEnd[Block.getNumber()];
    for (MachineInstr *MI = Block.empty() ? nullptr : &Block.back(); MI;) {
      bool Goes = makeRedundant(*MI, Live, Set);
      MachineInstr *Visited = std::exchange(MI, MI->getPrevNode());
      if (Goes)
        Visited->eraseFromParent();
      else
        Live = liveBefore(Set.effects(*Visited), Live);
      Changed |= Goes;
    }
  }
  return Changed;
}

} // namespace biplanc::avr
