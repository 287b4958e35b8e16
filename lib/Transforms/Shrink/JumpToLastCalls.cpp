//===- JumpToLastCalls.cpp - A jump in place of a call and a return -------===//
//
// The stack's bound still counts the call, and so may be a little too high.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Callers/Callers.h"
#include "Transforms/Shrink/Shrink.h"

using namespace llvm;

namespace biplanc::avr {

/// Endless recursion has to go on taking stack, until its check fails.
static bool checksStack(const MachineFunction &MF, const Program &P) {
  return any_of(MF, [&](const MachineBasicBlock &Block) {
    return any_of(Block, [&](const MachineInstr &MI) {
      return assemblyOf(MI).contains("hal_checks_stack") ||
             (P.isDirectCall(MI) && nameOfTarget(MI) == "hal_stack_exhausted");
    });
  });
}

/// The call that only the restoring of registers parts from \p Return. A frame,
/// or the label of a caller's line, would leave something else in between.
static MachineInstr *lastCallBefore(MachineInstr &Return, const Program &P) {
  Units Restored = 0;
  for (MachineInstr *MI = Return.getPrevNode(); MI; MI = MI->getPrevNode()) {
    if (P.isDirectCall(*MI))
      return P.Set.effects(*MI).Reads & Restored ? nullptr : MI;
    if (P.Set.op(*MI) == Op::Pop)
      Restored |= P.Set.units(MI->getOperand(0));
    else if (!MI->isMetaInstruction() || MI->isLabel())
      break;
  }
  return nullptr;
}

void jumpToLastCalls(MachineFunction &MF, const Program &P) {
  if (MF.getFunction().hasFnAttribute(MarksFrame) || MF.exposesReturnsTwice() ||
      checksStack(MF, P))
    return;
  for (MachineBasicBlock &Block : MF) {
    auto Return = Block.getLastNonDebugInstr();
    if (Return == Block.end() || Return->getOpcode() != P.Ret.Opcode)
      continue;
    if (MachineInstr *Call = lastCallBefore(*Return, P)) {
      BuildMI(Block, Return, Call->getDebugLoc(), P.jump())
          .add(Call->getOperand(0));
      Call->eraseFromParent();
      Return->eraseFromParent();
    }
  }
}

} // namespace biplanc::avr
