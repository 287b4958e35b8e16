//===- Liveness.h - Which registers and flags are still wanted --*- C++ -*-===//

#ifndef BIPLANC_TRANSFORMS_AVR_LIVENESS_H
#define BIPLANC_TRANSFORMS_AVR_LIVENESS_H

#include "Transforms/AVR/Instructions.h"

namespace biplanc::avr {

inline Units liveBefore(const Effects &E, Units LiveAfter) {
  return (LiveAfter & ~E.Kills) | E.Reads;
}

/// A block's instructions in order, each with what is live after it.
inline auto liveAfterEach(llvm::MachineBasicBlock &Block, Units LiveAtEnd,
                          const Instructions &Set) {
  llvm::SmallVector<std::pair<llvm::MachineInstr *, Units>> Steps;
  for (llvm::MachineInstr &MI : llvm::reverse(Block)) {
    Steps.emplace_back(&MI, LiveAtEnd);
    LiveAtEnd = liveBefore(Set.effects(MI), LiveAtEnd);
  }
  std::ranges::reverse(Steps);
  return Steps;
}

/// What is live at the end of each block, by the block's number.
inline std::vector<Units> liveAtEnds(const llvm::MachineFunction &MF,
                                     const Instructions &Set) {
  std::vector<Effects> OfBlock(MF.getNumBlockIDs());
  for (const llvm::MachineBasicBlock &Block : MF) {
    Effects &Whole = OfBlock[Block.getNumber()];
    for (const llvm::MachineInstr &MI : llvm::reverse(Block)) {
      Effects E = Set.effects(MI);
      Whole.Reads = liveBefore(E, Whole.Reads);
      Whole.Kills |= E.Kills;
    }
  }

  std::vector<Units> Live(MF.getNumBlockIDs());
  for (bool Changed = true; std::exchange(Changed, false);) {
    for (const llvm::MachineBasicBlock &Block : llvm::reverse(MF)) {
      Units Wanted = 0;
      for (const llvm::MachineBasicBlock *Next : Block.successors())
        Wanted |=
            liveBefore(OfBlock[Next->getNumber()], Live[Next->getNumber()]);
      Changed |= std::exchange(Live[Block.getNumber()], Wanted) != Wanted;
    }
  }
  return Live;
}

} // namespace biplanc::avr

#endif
