//===- SpillToHighRegisters.cpp - Using r8 to r11 in place of slots -------===//
//
// Few of a Cortex-M0's instructions take these registers, so LLVM leaves them
// idle while it spills to the stack. A move takes one cycle where a load takes
// two. A function that never returns, as the main program's, need not even save
// them.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Thumb/Thumb.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/CodeGen/MachineDominators.h"
#include "llvm/CodeGen/MachineFrameInfo.h"
#include "llvm/CodeGen/MachineLoopInfo.h"
#include "llvm/CodeGen/MachineRegisterInfo.h"
#include "llvm/CodeGen/TargetInstrInfo.h"
#include "llvm/CodeGen/TargetSubtargetInfo.h"
#include "llvm/IR/Function.h"
#include <cmath>
#include <map>

using namespace llvm;

namespace biplanc::thumb {

namespace {
struct Slot {
  SmallVector<MachineInstr *> Accesses;
  double Weight = 0;
  bool IsOnlySpilledTo = true;
};
} // namespace

static MapVector<int, Slot> findSlots(MachineFunction &MF) {
  static constexpr double UsualTurns = 8;
  const TargetInstrInfo &Info = *MF.getSubtarget().getInstrInfo();
  MachineDominatorTree Dominators(MF);
  MachineLoopInfo Loops(Dominators);
  MapVector<int, Slot> Slots;
  for (MachineBasicBlock &Block : MF) {
    for (MachineInstr &MI : Block) {
      for (const MachineOperand &Operand : MI.operands()) {
        if (!Operand.isFI() || MI.isDebugInstr())
          continue;
        int Index = 0;
        Slot &Own = Slots[Operand.getIndex()];
        Own.Accesses.push_back(&MI);
        Own.Weight += std::pow(UsualTurns, Loops.getLoopDepth(&Block));
        Own.IsOnlySpilledTo &=
            MF.getFrameInfo().isSpillSlotObjectIndex(Operand.getIndex()) &&
            (Info.isLoadFromStackSlot(MI, Index) ||
             Info.isStoreToStackSlot(MI, Index));
      }
    }
  }
  return Slots;
}

static SmallVector<MCRegister, 4> idleRegisters(const MachineFunction &MF) {
  const TargetRegisterInfo &All = *MF.getSubtarget().getRegisterInfo();
  const MachineRegisterInfo &Used = MF.getRegInfo();
  SmallVector<MCRegister, 4> Idle;
  for (MCRegister Each : seq(1U, All.getNumRegs()))
    if (is_contained({"R8", "R9", "R10", "R11"},
                     StringRef(All.getName(Each))) &&
        !Used.isReserved(Each) && !Used.isPhysRegUsed(Each))
      Idle.push_back(Each);
  return Idle;
}

bool spillToHighRegisters(MachineFunction &MF) {
  // `longjmp` would bring back old values.
  if (!MF.getFunction().doesNotReturn() || MF.exposesReturnsTwice())
    return false;
  MapVector<int, Slot> Slots = findSlots(MF);
  std::multimap<double, int, std::greater<>> Ranked;
  for (auto &[Index, Each] : Slots)
    if (Each.IsOnlySpilledTo)
      Ranked.emplace(Each.Weight, Index);

  const TargetSubtargetInfo &Chip = MF.getSubtarget();
  for (auto [High, Index] : zip(idleRegisters(MF), make_second_range(Ranked))) {
    MF.getRegInfo().reserveReg(High, Chip.getRegisterInfo());
    for (MachineInstr *MI : Slots[Index].Accesses) {
      Register Low = MI->getOperand(0).getReg();
      Chip.getInstrInfo()->copyPhysReg(*MI->getParent(), MI, MI->getDebugLoc(),
                                       MI->mayLoad() ? Low : Register(High),
                                       MI->mayLoad() ? Register(High) : Low,
                                       /*KillSrc=*/false);
      MI->eraseFromParent();
    }
  }
  return !Ranked.empty();
}

} // namespace biplanc::thumb
