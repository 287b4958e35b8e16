//===- Frames.cpp - Mending how LLVM lays out AVR's frames and calls ------===//

#include "Transforms/Remedies/MachineRemedies.h"
#include "llvm/CodeGen/MachineFrameInfo.h"
#include "llvm/CodeGen/TargetInstrInfo.h"

using namespace llvm;

namespace biplanc::avr {

static void moveStackPointer(MachineInstr &Before, int64_t Down,
                             const Instructions &Set) {
  Register Old = Set.newRegister(Before, Op::Subiw);
  Register New = Set.newRegister(Before, Op::Subiw);
  Set.build(Before, Op::SpRead).addDef(Old).addUse(Set.stackPointer());
  Set.build(Before, Op::Subiw).addDef(New).addUse(Old).addImm(Down);
  Set.build(Before, Op::SpWrite).addDef(Set.stackPointer()).addUse(New);
}

/// Makes room for each call's arguments, and stores them, through registers
/// that the allocator knows about.
static void spellOutCallFrames(MachineFunction &MF, const Instructions &Set) {
  const TargetInstrInfo &Info = *MF.getSubtarget().getInstrInfo();
  for (MachineBasicBlock &Block : MF) {
    for (MachineInstr &MI : Block) {
      if (Info.isFrameInstr(MI) && Info.getFrameSize(MI)) {
        int64_t Bytes = Info.getFrameSize(MI);
        moveStackPointer(MI, Info.isFrameSetup(MI) ? Bytes : -Bytes, Set);
        MI.getOperand(0).setImm(0);
      } else if (Set.storesArgument(MI)) {
        Register Base = Set.newRegister(MI, Op::Std);
        Set.build(MI, Op::SpRead).addDef(Base).addUse(Set.stackPointer());
        Set.storeArgumentThrough(MI, Base);
      }
    }
  }
}

/// LLVM makes room for a call's arguments through Z, whatever that holds,
/// unless the room can be part of a frame of fixed size.
bool repairCallFrames(MachineFunction &MF, const Instructions &Set) {
  const TargetInstrInfo &Info = *MF.getSubtarget().getInstrInfo();
  auto NeedsRoom = [&](const MachineInstr &MI) {
    return Info.isFrameSetup(MI) && Info.getFrameSize(MI);
  };
  if (none_of(MF, [&](auto &Block) { return any_of(Block, NeedsRoom); }))
    return false;
  if (MF.getFrameInfo().hasVarSizedObjects())
    spellOutCallFrames(MF, Set);
  else
    MF.getFrameInfo().CreateStackObject(1, Align(1), /*isSpillSlot=*/false);
  return true;
}

/// LLVM finds arguments on the stack by counting past a return address of two
/// bytes, though a chip with more than 128 KB of flash pushes three.
bool repairStackArguments(MachineFunction &MF, const Instructions &) {
  if (!MF.getSubtarget().checkFeatures("+eijmpcall"))
    return false;
  MachineFrameInfo &Frame = MF.getFrameInfo();
  for (int Argument = Frame.getObjectIndexBegin(); Argument < 0; ++Argument)
    Frame.setObjectOffset(Argument, Frame.getObjectOffset(Argument) + 1);
  return true;
}

/// LLVM folds an addition into the address in the frame that it follows, even
/// where it adds a symbol or its carry is wanted. Anything between stops that.
bool shieldFrameAddresses(MachineFunction &MF, const Instructions &Set) {
  const TargetInstrInfo &Info = *MF.getSubtarget().getInstrInfo();
  bool Changed = false;
  for (MachineBasicBlock &Block : MF) {
    for (MachineInstr &MI : Block) {
      const MachineInstr *Previous = MI.getPrevNode();
      if (!Previous || Set.op(*Previous) != Op::FrameAddress ||
          !is_contained({Op::Subiw, Op::Adiw}, Set.op(MI)) ||
          (MI.getOperand(2).isImm() && Set.statusWrite(MI)->isDead()))
        continue;
      BuildMI(Block, MI, MI.getDebugLoc(), Info.get(TargetOpcode::KILL));
      Changed = true;
    }
  }
  return Changed;
}

} // namespace biplanc::avr
