//===- FillVectorTable.cpp - Start-up in the table's empty slots ----------===//
//
// Where no C can enable an interrupt, a slot with no handler is never entered.
// So start-up runs from address 0 through those slots, and hops over the
// others. All of it becomes the code of hal_reset.
//
//===----------------------------------------------------------------------===//

#include "Transforms/AVR/Liveness.h"
#include "Transforms/Shrink/Shrink.h"
#include "llvm/CodeGen/TargetInstrInfo.h"
#include "llvm/CodeGen/TargetSubtargetInfo.h"
#include "llvm/IR/Constants.h"
#include <deque>

using namespace llvm;

namespace biplanc::avr {

/// In hal_start, before the first of the program's own lines.
static constexpr StringRef EndOfStartUp = "hal_has_started";
static constexpr int64_t HopBytes = 2;

namespace {
class TableWriter {
public:
  TableWriter(MachineFunction &Reset, const Program &P)
      : Table(Reset.front()), P(P) {}
  void write();

private:
  void gatherStartUp();
  void takeLoop(StringRef Name, StringRef NameInLibgcc);
  void writeStartUpUntil(int64_t End);
  void writeText(const Twine &Text);
  void writeJump(const Function &Target);

  MachineBasicBlock &Table;
  const Program &P;
  /// What is yet to be written, before the jump to the rest of hal_start.
  std::deque<MachineInstr *> StartUp;
  int64_t Address = 0;
  bool IsHopping = false, HasLeft = false;
};
} // namespace

void TableWriter::writeText(const Twine &Text) {
  MachineFunction &MF = *Table.getParent();
  BuildMI(&Table, DebugLoc(),
          MF.getSubtarget().getInstrInfo()->get(TargetOpcode::INLINEASM))
      .addExternalSymbol(MF.createExternalSymbolName(Text.str()))
      .addImm(InlineAsm::Extra_HasSideEffects);
}

void TableWriter::writeJump(const Function &Target) {
  BuildMI(&Table, DebugLoc(), P.jump()).addGlobalAddress(&Target);
  Address += P.jump().getSize();
}

/// LLVM asks for libgcc's loop by its name, which then has to be taken.
void TableWriter::takeLoop(StringRef Name, StringRef NameInLibgcc) {
  writeText(NameInLibgcc + ":");
  for (MachineInstr &MI : P.named(Name)->front())
    if (MI.isInlineAsm())
      StartUp.push_back(&MI);
}

void TableWriter::gatherStartUp() {
  for (MachineInstr &MI : Table)
    if (MI.isInlineAsm())
      StartUp.push_back(&MI);

  bool HasValues = false, HasZeros = false;
  for (const GlobalVariable &G : P.M.globals()) {
    if (G.isDeclaration() || G.getAddressSpace() || G.hasAppendingLinkage())
      continue;
    const Constant *First = G.getInitializer();
    bool IsZero = First->isNullValue() || isa<UndefValue>(First);
    (IsZero && !G.isConstant() ? HasZeros : HasValues) = true;
  }
  if (HasZeros)
    takeLoop("hal_clear_bss", "__do_clear_bss");
  if (HasValues)
    takeLoop("hal_copy_data", "__do_copy_data");

  MachineBasicBlock &Entry = P.named(StartName)->front();
  for (MachineInstr &MI : Entry) {
    // A comparison stays with its branch, where the check of flags sees both.
    if (MI.isConditionalBranch() && Entry.pred_empty())
      for (Units Wanted = P.Set.effects(MI).Reads; Wanted & AllFlags;
           StartUp.pop_back())
        Wanted = liveBefore(P.Set.effects(*StartUp.back()), Wanted);
    if (!Entry.pred_empty() || MI.isCall() || MI.isTerminator() ||
        P.Set.isSkip(MI) || assemblyOf(MI).contains(EndOfStartUp))
      break;
    if (!MI.isMetaInstruction())
      StartUp.push_back(&MI);
  }
}

void TableWriter::writeStartUpUntil(int64_t End) {
  auto NextFits = [&] {
    return Address + (StartUp.empty()
                          ? P.jump().getSize()
                          : P.sizeOf(*StartUp.front()) + HopBytes) <=
           End;
  };
  while (!HasLeft && NextFits()) {
    if (std::exchange(IsHopping, false))
      writeText("99:");
    HasLeft = StartUp.empty();
    if (HasLeft)
      return writeJump(*P.M.getFunction(StartName));
    Address += P.sizeOf(appendCopy(Table, *StartUp.front()));
    StartUp.front()->eraseFromParent();
    StartUp.pop_front();
  }
  if (!HasLeft && !std::exchange(IsHopping, true))
    writeText("rjmp 99f");
}

void TableWriter::write() {
  gatherStartUp();
  for (auto [Slot, Handler] : enumerate(P.Wanted.Vectors)) {
    if (!Handler)
      continue;
    int64_t Place = int64_t(Slot) * P.jump().getSize();
    writeStartUpUntil(Place);
    // The assembler refuses to go back, should a size have been mistaken.
    writeText(".org " + Twine(Address = Place));
    writeJump(*Handler);
  }
  writeStartUpUntil(INT64_MAX);
}

void fillVectorTable(Program &P) {
  MachineFunction &Reset = *P.named(ResetName);
  Reset.getFunction().setSection(".vectors");
  TableWriter(Reset, P).write();
}

} // namespace biplanc::avr
