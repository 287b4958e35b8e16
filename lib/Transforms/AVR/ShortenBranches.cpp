//===- ShortenBranches.cpp - Using the whole reach of a branch ------------===//
//
// LLVM takes a conditional branch to reach half as far as it does, and each
// line of inline assembly to be twice its usual size. It then branches round a
// jump. This pass makes one branch of the two again wherever that reaches.
//
//===----------------------------------------------------------------------===//

#include "Transforms/AVR/Instructions.h"
#include "Transforms/AVR/MachinePasses.h"
#include "llvm/CodeGen/TargetInstrInfo.h"
#include "llvm/CodeGen/TargetSubtargetInfo.h"

using namespace llvm;

namespace biplanc::avr {

static constexpr int64_t WordBytes = 2;

bool shortenBranches(MachineFunction &MF, const Instructions &Set) {
  const TargetInstrInfo &Info = *MF.getSubtarget().getInstrInfo();
  // Shortening only brings code closer, so these distances stay safe.
  std::vector<int64_t> Starts = Set.blockStarts(MF);
  bool Changed = false;
  for (MachineBasicBlock &Block : MF) {
    MachineBasicBlock *Near = nullptr;
    MachineBasicBlock *Far = nullptr;
    SmallVector<MachineOperand, 1> Condition;
    if (Block.empty() || Set.op(Block.back()) != Op::Rjmp ||
        Info.analyzeBranch(Block, Near, Far, Condition) || !Far ||
        !Block.isLayoutSuccessor(Near))
      continue;
    int64_t AfterBranch = Starts[Near->getNumber()] - WordBytes;
    if (!isInt<8>(Starts[Far->getNumber()] - AfterBranch))
      continue;
    Info.reverseBranchCondition(Condition);
    Info.removeBranch(Block);
    Info.insertBranch(Block, Far, nullptr, Condition, DebugLoc());
    Changed = true;
  }
  return Changed;
}

} // namespace biplanc::avr
