//===- CompleteMarks.cpp - The marks of calls, in machine code ------------===//

#include "Transforms/Callers/Callers.h"
#include "llvm/ADT/DepthFirstIterator.h"
#include "llvm/CodeGen/MachineFrameInfo.h"
#include "llvm/CodeGen/MachineFunctionPass.h"
#include "llvm/CodeGen/MachineInstrBuilder.h"
#include "llvm/CodeGen/Passes.h"
#include "llvm/CodeGen/TargetInstrInfo.h"
#include "llvm/CodeGen/TargetPassConfig.h"
#include "llvm/IR/Function.h"
#include "llvm/IR/InlineAsm.h"

using namespace llvm;

namespace biplanc {

static bool isMark(const MachineInstr &MI) {
  return MI.isInlineAsm() &&
         MI.getOperand(InlineAsm::MIOp_AsmString).getSymbolName() == CallMark;
}

/// The code generator's own calls, of helpers, are by external symbols.
static bool isCallOfProgram(const MachineInstr &MI) {
  return MI.isCall() &&
         none_of(MI.operands(), std::mem_fn(&MachineOperand::isSymbol));
}

/// Arithmetic may have been scheduled in between, with branches of its own.
static MachineInstr &callBefore(MachineInstr &Mark) {
  MachineBasicBlock *Own = Mark.getParent();
  for (MachineBasicBlock *Block : inverse_depth_first(Own)) {
    auto Last = Block == Own ? Mark.getReverseIterator() : Block->instr_rbegin();
    auto Call = std::find_if(Last, Block->instr_rend(), isCallOfProgram);
    if (Call != Block->instr_rend())
      return *Call;
  }
  llvm_unreachable("a mark follows a call");
}

static void markFrame(MachineFunction &MF) {
  std::string Text =
      "bp_mark_frame " + std::to_string(MF.getFrameInfo().getStackSize());
  BuildMI(MF.front(), MF.front().begin(), DebugLoc(),
          MF.getSubtarget().getInstrInfo()->get(TargetOpcode::INLINEASM))
      .addExternalSymbol(MF.createExternalSymbolName(Text))
      .addImm(InlineAsm::Extra_HasSideEffects);
}

namespace {
struct CompleteMarks : MachineFunctionPass {
  CompleteMarks() : MachineFunctionPass(ID) {}
  StringRef getPassName() const override { return "biplanc's marks of calls"; }

  bool runOnMachineFunction(MachineFunction &MF) override {
    SmallVector<MachineInstr *> Marks;
    for (MachineBasicBlock &Block : MF)
      append_range(Marks, make_pointer_range(make_filter_range(Block, isMark)));
    for (MachineInstr *Mark : Marks) {
      MachineInstr &Call = callBefore(*Mark);
      Call.getParent()->insertAfter(Call, Mark->removeFromParent());
    }
    bool HasFrameToMark = MF.getFunction().hasFnAttribute(MarksFrame);
    if (HasFrameToMark)
      markFrame(MF);
    return HasFrameToMark || !Marks.empty();
  }

  static inline char ID = 0;
};
} // namespace

void addCallMarkPass(TargetPassConfig &Config) {
  // This follows the frames' layout, and comes before blocks are merged or moved.
  Config.insertPass(&MachineLateInstrsCleanupID, new CompleteMarks);
}

} // namespace biplanc
