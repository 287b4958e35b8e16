//===- VerifyOperands.cpp - Checking that operands fit their encodings ----===//
//
// LLVM's assembler keeps the low bits of a number, or of a register's number,
// that is too large for its field.
//
//===----------------------------------------------------------------------===//

#include "Transforms/AVR/Verify.h"
#include "llvm/CodeGen/TargetInstrInfo.h"
#include "llvm/CodeGen/TargetRegisterInfo.h"
#include "llvm/CodeGen/TargetSubtargetInfo.h"

using namespace llvm;

namespace biplanc::avr {

static bool fitsField(Op Which, unsigned Position, int64_t Value) {
  switch (Which) {
  case Op::Ldd:
  case Op::Std:
  case Op::Adiw:
  case Op::Sbiw:
  case Op::In:
  case Op::Out:
    return isUInt<6>(Value);
  case Op::Sbi:
  case Op::Cbi:
    return Position ? isUInt<3>(Value) : isUInt<5>(Value);
  case Op::Bst:
  case Op::Bld:
    return isUInt<3>(Value);
  case Op::Ldi:
  case Op::Subi:
  case Op::Sbci:
  case Op::Andi:
  case Op::Ori:
  case Op::Cpi:
    return isInt<8>(Value) || isUInt<8>(Value);
  default:
    return true;
  }
}

static StringRef faultOfOperand(const MachineOperand &Operand,
                                const Instructions &Set) {
  const MachineInstr &MI = *Operand.getParent();
  unsigned Position = Operand.getOperandNo();
  if (Operand.isFI() || Operand.isTargetIndex())
    return "a place in the frame has no address";
  if (Operand.isImm() && !fitsField(Set.op(MI), Position, Operand.getImm()))
    return "a number does not fit its field";
  if (!Operand.isReg() || Position >= MI.getDesc().getNumOperands())
    return {};

  const TargetRegisterClass *Class =
      MI.getMF()->getSubtarget().getInstrInfo()->getRegClass(MI.getDesc(),
                                                             Position);
  if ((Class && !Class->contains(Operand.getReg())) ||
      (Set.op(MI) == Op::Movw && Set.number(Operand) % 2))
    return "a register does not fit its field";
  if (int Tied = MI.getDesc().getOperandConstraint(Position, MCOI::TIED_TO);
      Tied >= 0 && MI.getOperand(Tied).getReg() != Operand.getReg())
    return "one field has two registers";
  return {};
}

/// The chip leaves the result of `ld r30, Z+` and the like undefined.
static bool movesItsOwnPointer(const MachineInstr &MI,
                               const Instructions &Set) {
  auto Overlaps = [&](unsigned A, unsigned B) {
    return Set.units(MI.getOperand(A)) & Set.units(MI.getOperand(B));
  };
  switch (Set.op(MI)) {
  case Op::LdUp:
  case Op::LdDown:
  case Op::LpmUp:
    return Overlaps(0, 1);
  case Op::StUp:
  case Op::StDown:
    return Overlaps(1, 2);
  default:
    return false;
  }
}

/// Only an operand that names its register may have one of these.
static bool isGivenR0OrR1(const MachineInstr &Assembly,
                          const Instructions &Set) {
  bool Found = false;
  forEachAssemblyGroup(Assembly, [&](unsigned First, InlineAsm::Flag Kind) {
    if (unsigned Class = 0;
        Kind.isRegUseKind() && Kind.hasRegClassConstraint(Class))
      for (unsigned N : seq(Kind.getNumOperandRegisters()))
        Found |= Set.number(Assembly.getOperand(First + N)) <= ZeroRegister;
  });
  return Found;
}

static StringRef faultOf(MachineInstr &MI, const Instructions &Set) {
  if (MI.isInlineAsm()) {
    if (isGivenR0OrR1(MI, Set))
      return "assembly is given r0 or r1, which it may overwrite";
    bool Fits = true;
    Set.forEachDisplacement(MI, [&](MachineOperand &, MachineOperand &By) {
      Fits &= isUInt<6>(By.getImm());
    });
    return Fits || StringRef(MI.getOperand(0).getSymbolName()).empty()
               ? ""
               : "the operands of assembly are too far apart in the frame";
  }
  if (MI.isPseudo() && !MI.isLabel())
    return "a pseudo-instruction is left";
  if (Set.shiftsUndefinedByte(MI) && !namesOneRegisterTwice(MI))
    return "two operands that have to be one are not";
  if (movesItsOwnPointer(MI, Set))
    return "a pointer moves and is the data too";
  for (const MachineOperand &Operand : MI.explicit_operands())
    if (StringRef Fault = faultOfOperand(Operand, Set); !Fault.empty())
      return Fault;
  return {};
}

/// In bytes, from the end of the branch.
static bool reaches(const MachineInstr &Branch, int64_t Distance,
                    const Instructions &Set) {
  if (Branch.isConditionalBranch())
    return isInt<8>(Distance);
  // On a chip with no `jmp`, `rjmp` wraps round the whole flash.
  return Set.op(Branch) != Op::Rjmp || !Set.HasJmp || isInt<13>(Distance);
}

bool verifyOperands(MachineFunction &MF, const Instructions &Set) {
  std::vector<int64_t> Starts = Set.blockStarts(MF);
  for (MachineBasicBlock &Block : MF) {
    int64_t Address = Starts[Block.getNumber()];
    for (MachineInstr &MI : Block) {
      if (MI.isMetaInstruction())
        continue;
      Address += Set.sizeOf(MI);
      if (StringRef Fault = faultOf(MI, Set); !Fault.empty())
        refuse(MI, Fault);
      else if (MI.isBranch() && MI.getNumOperands() &&
               MI.getOperand(0).isMBB() &&
               !reaches(
                   MI, Starts[MI.getOperand(0).getMBB()->getNumber()] - Address,
                   Set))
        refuse(MI, "a branch does not reach");
    }
  }
  return false;
}

} // namespace biplanc::avr
