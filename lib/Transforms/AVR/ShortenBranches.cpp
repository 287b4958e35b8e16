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

/// Whether `rjmp` would do for the \p Jump that ends a block.
static bool isNear(const MachineInstr &Jump, ArrayRef<int64_t> Starts,
                   const Instructions &Set) {
  int64_t After = Starts[Jump.getParent()->getNumber()];
  for (const MachineInstr &MI : *Jump.getParent())
    After += Set.sizeOf(MI);
  return isInt<13>(Starts[Jump.getOperand(0).getMBB()->getNumber()] - After);
}

static bool shortenOnce(MachineFunction &MF, const Instructions &Set) {
  const TargetInstrInfo &Info = *MF.getSubtarget().getInstrInfo();
  // Shortening only brings code closer, so these distances stay safe.
  std::vector<int64_t> Starts = Set.blockStarts(MF);
  bool Changed = false;
  for (MachineBasicBlock &Block : MF) {
    auto Jump = Block.getLastNonDebugInstr();
    if (Jump == Block.end() || !Jump->isUnconditionalBranch() ||
        !Jump->getOperand(0).isMBB())
      continue;
    if (Set.op(*Jump) == Op::Jmp && isNear(*Jump, Starts, Set)) {
      Jump->setDesc(Set.description(Op::Rjmp));
      Changed = true;
    }
    MachineBasicBlock *Near = nullptr;
    MachineBasicBlock *Far = nullptr;
    SmallVector<MachineOperand, 1> Condition;
    if (Set.op(*Jump) != Op::Rjmp ||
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

bool shortenBranches(MachineFunction &MF, const Instructions &Set) {
  bool Changed = false;
  while (shortenOnce(MF, Set))
    Changed = true;
  return Changed;
}

} // namespace biplanc::avr
