//===- DropUnusedSaves.cpp - Saving only the registers that change --------===//
//
// LLVM chooses what to save before the passes that remove single bytes.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Callers/Callers.h"
#include "Transforms/Shrink/Shrink.h"
#include "llvm/CodeGen/MachineFrameInfo.h"

using namespace llvm;

namespace biplanc::avr {

void dropUnusedSaves(MachineFunction &MF, const Program &P) {
  // Arguments on the stack, and callers' lines, are found by counting past the
  // saves.
  if (MF.getFrameInfo().getNumFixedObjects() ||
      MF.getFunction().hasFnAttribute(MarksFrame))
    return;
  Units Saved = 0, Needed = unit(0) | unit(ZeroRegister);
  SmallVector<MachineInstr *> Moves;
  for (MachineBasicBlock &Block : MF) {
    for (MachineInstr &MI : Block) {
      Op Which = P.Set.op(MI);
      if (Which != Op::Push && Which != Op::Pop) {
        Needed |= P.Set.effects(MI).Changes;
        continue;
      }
      Moves.push_back(&MI);
      if (Which == Op::Push)
        (MI.getFlag(MachineInstr::FrameSetup) ? Saved : Needed) |=
            P.Set.units(MI.getOperand(0));
    }
  }
  Units Unused = Saved & ~Needed;
  for (MachineInstr *MI : Moves)
    if (P.Set.units(MI->getOperand(0)) & Unused)
      MI->eraseFromParent();
  noteSmallerFrame(MF, popcount(Unused));
}

} // namespace biplanc::avr
