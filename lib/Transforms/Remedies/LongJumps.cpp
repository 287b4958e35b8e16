//===- LongJumps.cpp - An `rjmp` that just fails to reach -----------------===//

#include "Transforms/Remedies/MachineRemedies.h"

using namespace llvm;

namespace biplanc::avr {

static bool lengthenOneJump(MachineFunction &MF, const Instructions &Set) {
  std::vector<int64_t> Starts = Set.blockStarts(MF);
  for (MachineBasicBlock &Block : MF) {
    int64_t After = Starts[Block.getNumber()];
    for (MachineInstr &MI : Block) {
      After += Set.sizeOf(MI);
      if (Set.op(MI) == Op::Rjmp && MI.getOperand(0).isMBB() &&
          !isInt<13>(Starts[MI.getOperand(0).getMBB()->getNumber()] - After)) {
        MI.setDesc(Set.description(Op::Jmp));
        return true;
      }
    }
  }
  return false;
}

/// LLVM measures a jump from its start and the chip from its end, so the
/// longest that LLVM allows backwards is a word too long. Mending one may
/// stretch another. Conditional branches have room for that: LLVM uses half
/// their reach.
bool lengthenJumps(MachineFunction &MF, const Instructions &Set) {
  bool Changed = false;
  while (Set.HasJmp && lengthenOneJump(MF, Set))
    Changed = true;
  return Changed;
}

} // namespace biplanc::avr
