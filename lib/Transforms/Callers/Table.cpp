//===- Table.cpp - The table of calls and frames --------------------------===//
//
// An entry is an address and a value, and covers the code up to that address.
// The assembler builds the table, as only it has the labels.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Callers/Callers.h"
#include "Transforms/Steps.h"
#include "runtime/site.h"
#include "llvm/ADT/DepthFirstIterator.h"
#include "llvm/CodeGen/MachineFrameInfo.h"
#include "llvm/CodeGen/MachineInstrBuilder.h"
#include "llvm/CodeGen/Passes.h"
#include "llvm/CodeGen/TargetInstrInfo.h"
#include "llvm/CodeGen/TargetPassConfig.h"
#include "llvm/IR/InlineAsm.h"
#include "llvm/IR/Module.h"
#include "llvm/MC/MCContext.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace biplanc {

static std::string inTable(const Module &M, const Twine &Text) {
  bool IsAVR = M.getTargetTriple().getArch() == Triple::avr;
  return formatv(".pushsection {0}.bp_calls, \"a\"\n{1}{2}.popsection\n",
                 IsAVR ? ".progmem.data" : ".rodata",
                 IsAVR ? "" : ".p2align 2\n", Text);
}

void addCallTable(Module &M) {
  // A subsection follows all the rest of its section.
  M.appendModuleInlineAsm(
      inTable(M, ".globl bp_calls\nbp_calls:\n.subsection 1\n.long 0\n"));
}

static SmallVector<MachineInstr *> marksOf(MachineFunction &MF) {
  SmallVector<MachineInstr *> Marks;
  for (MachineBasicBlock &Block : MF)
    for (MachineInstr &MI : Block)
      if (MI.isInlineAsm() &&
          MI.getOperand(InlineAsm::MIOp_AsmString).getSymbolName() == CallMark)
        Marks.push_back(&MI);
  return Marks;
}

/// The code generator's own calls, of helpers, are by external symbols.
static bool isCallOfProgram(const MachineInstr &MI) {
  return MI.isCall() &&
         none_of(MI.operands(), std::mem_fn(&MachineOperand::isSymbol));
}

static MachineInstr &callBefore(MachineInstr &Mark) {
  MachineBasicBlock *Own = Mark.getParent();
  for (MachineBasicBlock *Block : inverse_depth_first(Own)) {
    auto Last =
        Block == Own ? Mark.getReverseIterator() : Block->instr_rbegin();
    auto Call = std::find_if(Last, Block->instr_rend(), isCallOfProgram);
    if (Call != Block->instr_rend())
      return *Call;
  }
  llvm_unreachable("a mark follows a call");
}

/// Arithmetic may have been scheduled in between, with blocks of its own.
static bool moveMarksToCalls(MachineFunction &MF) {
  SmallVector<MachineInstr *> Marks = marksOf(MF);
  for (MachineInstr *Mark : Marks) {
    MachineInstr &Call = callBefore(*Mark);
    Call.getParent()->insertAfter(Call, Mark->removeFromParent());
  }
  return !Marks.empty();
}

/// Assembly is taken to need room, and would lengthen a branch across it. So
/// the marks become labels, and the entries go at the function's start.
static bool writeEntries(MachineFunction &MF) {
  const TargetInstrInfo &Info = *MF.getSubtarget().getInstrInfo();
  std::string Text, Entries;
  for (auto [Number, Mark] : enumerate(marksOf(MF))) {
    std::string Label =
        formatv(".Lcall{0}_{1}", MF.getFunctionNumber(), Number);
    BuildMI(*Mark->getParent(), Mark, Mark->getDebugLoc(),
            Info.get(TargetOpcode::ANNOTATION_LABEL))
        .addSym(MF.getContext().getOrCreateSymbol(Label));
    Entries +=
        formatv(".long {0}, {1}\n", Label,
                Mark->getOperand(InlineAsm::MIOp_FirstOperand + 1).getImm());
    Mark->eraseFromParent();
  }
  if (MF.getFunction().hasFnAttribute(MarksFrame)) {
    Text = ".subsection 1\n1:\n.subsection 0\n";
    Entries += formatv(".long 1b, {0}\n",
                       BP_IS_FRAME_SIZE | MF.getFrameInfo().getStackSize());
  }
  if (Entries.empty())
    return false;
  Text += inTable(*MF.getFunction().getParent(), Entries);
  BuildMI(MF.front(), MF.front().begin(), DebugLoc(),
          Info.get(TargetOpcode::INLINEASM))
      .addExternalSymbol(MF.createExternalSymbolName(Text))
      .addImm(InlineAsm::Extra_HasSideEffects);
  return true;
}

void addCallTablePasses(TargetPassConfig &Config) {
  // Blocks are merged, copied and moved next.
  Config.insertPass(&MachineLateInstrsCleanupID, onMachineCode([](auto &MF) {
    return moveMarksToCalls(MF);
  }));
  // Branches are fitted to their distances next.
  Config.insertPass(&PatchableFunctionID,
                    onMachineCode([](auto &MF) { return writeEntries(MF); }));
}

} // namespace biplanc
