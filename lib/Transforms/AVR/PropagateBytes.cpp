//===- PropagateBytes.cpp - Using what registers are known to hold --------===//
//
// Walks each block forwards. It drops instructions that change nothing, such as
// those on the zero byte of a widened value and tests of flags that are set
// already, and reads a value from its original so that its copies can die.
//
//===----------------------------------------------------------------------===//

#include "Transforms/AVR/Contents.h"
#include "Transforms/AVR/Liveness.h"
#include "Transforms/AVR/MachinePasses.h"

using namespace llvm;

namespace biplanc::avr {

namespace {
class Propagator {
public:
  Propagator(const Instructions &Set, const Contents &AtStart)
      : Set(Set), Known(AtStart) {}

  bool run(MachineBasicBlock &Block, Units LiveAtEnd);

private:
  unsigned reg(const MachineInstr &MI, unsigned N) const {
    return Set.number(MI.getOperand(N));
  }
  /// Of a register or an immediate.
  std::optional<uint8_t> constant(const MachineInstr &MI, unsigned N) const;

  bool changesNothing(const MachineInstr &MI, Units Live) const;
  bool repeatsTest(const MachineInstr &MI, Units Live) const;
  bool replaceByMove(MachineInstr &MI, Units Live) const;
  bool replaceByImmediate(MachineInstr &MI) const;
  bool readOriginals(MachineInstr &MI) const;
  void advance(MachineInstr &MI);

  const Instructions &Set;
  Contents Known;
  /// What has left Zero and Negative standing for the value of its register.
  MachineInstr *Tester = nullptr;
};
} // namespace

std::optional<uint8_t> Propagator::constant(const MachineInstr &MI,
                                            unsigned N) const {
  const MachineOperand &Operand = MI.getOperand(N);
  if (Operand.isImm())
    return Operand.getImm();
  return Operand.isReg() ? Known.constant(reg(MI, N)) : std::nullopt;
}

bool Propagator::changesNothing(const MachineInstr &MI, Units Live) const {
  if (Set.effects(MI).Changes & Live & AllFlags)
    return false;
  switch (Set.op(MI)) {
  case Op::Movw:
    return Known.areEqual(reg(MI, 0), reg(MI, 1)) &&
           Known.areEqual(reg(MI, 0) + 1, reg(MI, 1) + 1);
  case Op::Mov:
    return Known.areEqual(reg(MI, 0), reg(MI, 1));
  case Op::Ldi:
    return constant(MI, 0) && constant(MI, 0) == constant(MI, 1);
  case Op::Eor:
  case Op::Or:
  case Op::Ori:
  case Op::Add:
  case Op::Sub:
  case Op::Subi:
    return constant(MI, 2) == 0;
  case Op::And:
  case Op::Andi:
    return constant(MI, 1) == 0 || constant(MI, 2) == UINT8_MAX;
  default:
    return false;
  }
}

bool Propagator::repeatsTest(const MachineInstr &MI, Units Live) const {
  bool IsTest =
      (is_contained({Op::Cp, Op::Cpi}, Set.op(MI)) && constant(MI, 1) == 0) ||
      (Set.op(MI) == Op::And && reg(MI, 1) == reg(MI, 2));
  return IsTest && Tester && Known.areEqual(reg(*Tester, 0), reg(MI, 0)) &&
         !(Live & Set.effects(MI).Changes & (Carry | Overflow));
}

bool Propagator::replaceByMove(MachineInstr &MI, Units Live) const {
  Op Which = Set.op(MI);
  // A test of a copy can be made on the original, which it does not change.
  if (Which == Op::And && reg(MI, 1) == reg(MI, 2) &&
      Known.original(reg(MI, 1)) != reg(MI, 1)) {
    Register Original = Set.byte(Known.original(reg(MI, 1)));
    Set.build(MI, Op::And).addDef(Original).addUse(Original).addUse(Original);
    return true;
  }
  if (Set.effects(MI).Changes & Live & AllFlags)
    return false;
  if (is_contained({Op::Or, Op::Eor, Op::Add}, Which) && constant(MI, 1) == 0) {
    Set.buildMove(MI, reg(MI, 0), reg(MI, 2));
    return true;
  }
  if (Which == Op::Andi && constant(MI, 2) == 0) {
    Set.build(MI, Op::Ldi).add(MI.getOperand(0)).addImm(0);
    return true;
  }
  return false;
}

bool Propagator::replaceByImmediate(MachineInstr &MI) const {
  static constexpr std::array<std::pair<Op, Op>, 6> Forms = {
      {{Op::Mov, Op::Ldi},
       {Op::Cp, Op::Cpi},
       {Op::And, Op::Andi},
       {Op::Or, Op::Ori},
       {Op::Sub, Op::Subi},
       {Op::Sbc, Op::Sbci}}};
  const auto *Form =
      std::ranges::find(Forms, Set.op(MI), &std::pair<Op, Op>::first);
  if (Form == Forms.end() || reg(MI, 0) < FirstUpperRegister)
    return false;
  unsigned Last = MI.getNumExplicitOperands() - 1;
  std::optional<uint8_t> Value = constant(MI, Last);
  if (!Value || reg(MI, Last) == reg(MI, 0))
    return false;
  MachineInstrBuilder New = Set.build(MI, Form->second);
  for (unsigned N : seq(Last))
    New.add(MI.getOperand(N));
  New.addImm(*Value);
  return true;
}

bool Propagator::readOriginals(MachineInstr &MI) const {
  if (Set.has(MI, Fixed))
    return false;
  bool Changed = false;
  for (MachineOperand &Operand : MI.explicit_uses()) {
    // `lsl`, `clr` and the like name one register twice.
    if (!has_single_bit(Set.units(Operand)) || Operand.isTied() ||
        Operand.isDef() ||
        (MI.getNumExplicitDefs() &&
         Operand.getReg() == MI.getOperand(0).getReg()))
      continue;
    unsigned Original = Known.original(Set.number(Operand));
    if (Original == Set.number(Operand) ||
        (Set.has(MI, Upper) && Original < FirstUpperRegister))
      continue;
    Operand.setReg(Set.byte(Original));
    Changed = true;
  }
  return Changed;
}

void Propagator::advance(MachineInstr &MI) {
  Known.advance(MI, Set);
  if (Set.has(MI, Tests))
    Tester = &MI;
  else if (Tester &&
           Set.effects(MI).Changes & (unit(reg(*Tester, 0)) | Zero | Negative))
    Tester = nullptr;
}

bool Propagator::run(MachineBasicBlock &Block, Units LiveAtEnd) {
  bool Changed = false;
  for (auto [MI, LiveAfter] : liveAfterEach(Block, LiveAtEnd, Set)) {
    bool Repeats = repeatsTest(*MI, LiveAfter);
    if (Repeats)
      Set.statusWrite(*Tester)->setIsDead(false);
    if (Repeats || changesNothing(*MI, LiveAfter)) {
      MI->eraseFromParent();
      Changed = true;
    } else if (replaceByMove(*MI, LiveAfter) || replaceByImmediate(*MI)) {
      advance(*MI->getPrevNode());
      MI->eraseFromParent();
      Changed = true;
    } else {
      Changed |= readOriginals(*MI);
      advance(*MI);
    }
  }
  return Changed;
}

bool propagateBytes(MachineFunction &MF, const Instructions &Set) {
  std::vector<Units> LiveAtEnd = liveAtEnds(MF, Set);
  std::vector<std::optional<Contents>> AtStart = Contents::atStarts(MF, Set);
  bool Changed = false;
  for (MachineBasicBlock &Block : MF)
    if (const std::optional<Contents> &Known = AtStart[Block.getNumber()])
      Changed |=
          Propagator(Set, *Known).run(Block, LiveAtEnd[Block.getNumber()]);
  return Changed;
}

} // namespace biplanc::avr
