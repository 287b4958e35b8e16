//===- Constraints.cpp - What LLVM forgets about AVR's registers ----------===//

#include "Transforms/AVR/MachinePasses.h"
#include "Transforms/Remedies/MachineRemedies.h"
#include "llvm/CodeGen/MachineRegisterInfo.h"
#include "llvm/CodeGen/TargetRegisterInfo.h"
#include "llvm/CodeGen/TargetSubtargetInfo.h"

using namespace llvm;

namespace biplanc::avr {

static bool changesFlags(const MachineInstr &MI, const Instructions &Set) {
  // The second steps Z back with `sbiw`. GCC lets any assembly change them.
  return Set.writesStatusRegister(MI) || Set.op(MI) == Op::Lpmw ||
         MI.isInlineAsm();
}

/// All but assembly keep the status register there while interrupts are off.
static bool changesR0(const MachineInstr &MI, const Instructions &Set) {
  return MI.isInlineAsm() ||
         (MI.isCopy() && MI.getOperand(0).getReg() == Set.stackPointer()) ||
         is_contained({Op::SpWrite, Op::AtomicLoad8, Op::AtomicLoad16,
                       Op::AtomicStore8, Op::AtomicStore16},
                      Set.op(MI));
}

/// LLVM keeps a comparison's flags, or a product in r0, across anything that
/// does not say that it changes them.
bool declareClobbers(MachineFunction &MF, const Instructions &Set) {
  for (MachineBasicBlock &Block : MF) {
    for (MachineInstr &MI : Block) {
      auto Declare = [&](Register Clobbered) {
        if (!MI.definesRegister(Clobbered, nullptr))
          MachineInstrBuilder(MF, MI).addDef(Clobbered, RegState::Implicit |
                                                            RegState::Dead);
      };
      if (changesFlags(MI, Set))
        Declare(Set.status());
      if (changesR0(MI, Set))
        Declare(Set.byte(0));
      // Its first byte must not land in the pointer.
      if (Set.op(MI) == Op::AtomicLoad16)
        MI.getOperand(0).setIsEarlyClobber();
    }
  }
  return true;
}

/// LLVM compares a constant's zero byte as r1, even by `cpi`, whose encoding
/// makes that r17.
bool copyZeroRegister(MachineFunction &MF, const Instructions &Set) {
  bool Changed = false;
  for (MachineBasicBlock &Block : MF) {
    for (MachineInstr &MI : Block) {
      if (Set.op(MI) != Op::Cpi ||
          MI.getOperand(0).getReg() != Set.byte(ZeroRegister))
        continue;
      Register Zero = Set.newRegister(MI, Op::Ldi);
      Set.build(MI, Op::Ldi).addDef(Zero).addImm(0);
      MI.getOperand(0).setReg(Zero);
      Changed = true;
    }
  }
  return Changed;
}

static bool takesVirtualRegister(const MachineInstr &MI) {
  return MI.isInlineAsm() && any_of(MI.all_uses(), [](const MachineOperand &O) {
           return O.getReg().isVirtual();
         });
}

/// LLVM gives assembly r1 for an operand of 0, and r0 for a product, though the
/// assembly may overwrite those before it has read the operand.
bool fenceFixedRegisters(MachineFunction &MF, const Instructions &Set) {
  for (MachineBasicBlock &Block : MF)
    for (MachineInstr &MI : make_filter_range(Block, takesVirtualRegister))
      for (unsigned Fixed : {0U, ZeroRegister})
        MachineInstrBuilder(MF, MI).addDef(
            Set.byte(Fixed), RegState::Implicit | RegState::Dead |
                                 RegState::EarlyClobber | RegState::Undef);
  return true;
}

/// Once the operands have their registers, r1 counts as 0 after assembly again.
bool removeFences(MachineFunction &MF, const Instructions &) {
  auto IsFence = [](const MachineOperand &O) {
    return O.isReg() && O.isImplicit() && O.isEarlyClobber() && O.isUndef();
  };
  for (MachineBasicBlock &Block : MF)
    for (MachineInstr &MI : Block)
      for (unsigned N = MI.getNumOperands(); MI.isInlineAsm() && N--;)
        if (IsFence(MI.getOperand(N)))
          MI.removeOperand(N);
  return true;
}

static const TargetRegisterClass *classNamed(const MachineFunction &MF,
                                             StringRef Name) {
  const TargetRegisterInfo &Registers = *MF.getSubtarget().getRegisterInfo();
  return *find_if(Registers.regclasses(), [&](const TargetRegisterClass *C) {
    return Registers.getRegClassName(C) == Name;
  });
}

/// Assembly written for GCC counts on each pair starting at an even register.
/// LLVM also has pairs such as r24:r23, which `movw` takes for r23:r22.
bool alignAssemblyPairs(MachineFunction &MF, const Instructions &) {
  const TargetRegisterClass *Any = classNamed(MF, "DREGS");
  const TargetRegisterClass *Even = classNamed(MF, "DREGSMOVW");
  for (MachineBasicBlock &Block : MF) {
    for (MachineInstr &MI : Block) {
      if (!MI.isInlineAsm() || isOwnAssembly(MI))
        continue;
      forEachAssemblyGroup(MI, [&](unsigned First, InlineAsm::Flag Kind) {
        if (unsigned Class = 0;
            !Kind.hasRegClassConstraint(Class) || Class != Any->getID())
          return;
        InlineAsm::Flag Aligned(Kind.getKind(), Kind.getNumOperandRegisters());
        Aligned.setRegClass(Even->getID());
        MI.getOperand(First - 1).setImm(Aligned);
        for (unsigned N : seq(Kind.getNumOperandRegisters()))
          MF.getRegInfo().constrainRegClass(MI.getOperand(First + N).getReg(),
                                            Even);
      });
    }
  }
  return true;
}

} // namespace biplanc::avr
