//===- Carries.cpp - Mending what LLVM does with AVR's carry --------------===//

#include "Transforms/Remedies/MachineRemedies.h"
#include "llvm/CodeGen/MachineRegisterInfo.h"

using namespace llvm;

namespace biplanc::avr {

/// Turns the subtraction of a constant into the addition of its negative.
static MachineInstr &addInstead(MachineInstr &Subtraction, Op Load, Op Add,
                                const Instructions &Set) {
  Register Addend = Set.newRegister(Subtraction, Load);
  int64_t Negative = -Subtraction.getOperand(2).getImm();
  Set.build(Subtraction, Load)
      .addDef(Addend)
      .addImm(Load == Op::Ldi ? uint8_t(Negative) : uint16_t(Negative));
  MachineInstr &Addition = *Set.build(Subtraction, Add)
                                .add(Subtraction.getOperand(0))
                                .add(Subtraction.getOperand(1))
                                .addUse(Addend);
  Subtraction.eraseFromParent();
  return Addition;
}

/// AVR adds a constant by subtracting its negative, which leaves the opposite
/// carry. LLVM does so for the lowest part of a sum, and for a highest part of
/// one byte, whatever it does with the others.
bool repairCarries(MachineFunction &MF, const Instructions &Set) {
  bool Changed = false;
  for (MachineBasicBlock &Block : MF) {
    MachineInstr *Lower = nullptr;
    for (MachineInstr &Next : make_early_inc_range(Block)) {
      MachineInstr *MI = &Next;
      // Only sums are ever cut down to a byte, so this is no difference.
      if (Set.op(*MI) == Op::Sbci) {
        MI = &addInstead(*MI, Op::Ldi, Op::Adc, Set);
        Changed = true;
      }
      if (Lower && is_contained({Op::Adcw, Op::Adc}, Set.op(*MI)) &&
          is_contained({Op::Subiw, Op::Sbiw}, Set.op(*Lower))) {
        addInstead(*Lower, Op::Ldiw, Op::Addw, Set);
        Changed = true;
      }
      if (Set.statusWrite(*MI))
        Lower = MI;
    }
  }
  return Changed;
}

/// `sbc r, r` fills a register with the carry, and `adc r, r` puts that in its
/// lowest bit, whatever it held. If that is undefined, LLVM may give the two
/// operands different registers.
bool repairTwinOperands(MachineFunction &MF, const Instructions &Set) {
  bool Changed = false;
  for (MachineBasicBlock &Block : MF) {
    for (MachineInstr &MI : Block) {
      if (Set.shiftsUndefinedByte(MI)) {
        MI.getOperand(2).setReg(MI.getOperand(1).getReg());
        Changed = true;
      }
    }
  }
  return Changed;
}

} // namespace biplanc::avr
