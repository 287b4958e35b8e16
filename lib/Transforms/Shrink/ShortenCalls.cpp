//===- ShortenCalls.cpp - `rcall` and `rjmp` wherever they reach ----------===//
//
// Each takes a word and a cycle less than `call` or `jmp`. LLD does not make
// that change for AVR, so this reckons where runtime/avr/link.ld will put each
// function. Assembly and libraries may be larger than it allows for, so the
// linked image is checked, and built again without this step if need be.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Callers/Callers.h"
#include "Transforms/Shrink/Shrink.h"

using namespace llvm;

namespace biplanc::avr {

/// Of the routines that BIPLAN's arithmetic calls, which follow the program.
static constexpr int64_t HelperBytes = 1024;
static constexpr int64_t WordBytes = 2;

namespace {
/// No two places are further apart in the image than they are here.
class Layout {
public:
  explicit Layout(const Program &P);
  std::optional<int64_t> targetOf(const MachineInstr &MI) const;

  /// Of the functions whose places are known.
  DenseMap<const MachineFunction *, int64_t> Starts;
  /// Each `call` and `jmp` in them, with the address of its second word.
  SmallVector<std::pair<MachineInstr *, int64_t>> Long;

private:
  void place(MachineFunction &MF);
  void passConstants();

  const Program &P;
  int64_t End = 0;
};
} // namespace

static bool isOrdinary(const MachineFunction &MF) {
  const Function &F = MF.getFunction();
  return !F.hasSection() || F.getSection().starts_with(".text");
}

void Layout::place(MachineFunction &MF) {
  End += int64_t(MF.getFunction().getAlign().valueOrOne().value()) / 4 * 4;
  Starts[&MF] = End;
  for (MachineBasicBlock &Block : MF) {
    for (MachineInstr &MI : Block) {
      if (MI.getOpcode() == P.Call.Opcode || P.Set.op(MI) == Op::Jmp)
        Long.emplace_back(&MI, End + WordBytes);
      End += P.sizeOf(MI);
    }
  }
}

/// And the rest that lies between the vectors and hal_start.
void Layout::passConstants() {
  constexpr int64_t EntryBytes = 8, SlotBytes = 4;
  End += SlotBytes * int64_t(P.Wanted.Vectors.size()) + EntryBytes;
  for (const GlobalVariable &G : P.M.globals())
    if (G.getAddressSpace())
      End += int64_t(G.getDataLayout().getTypeAllocSize(G.getValueType()));
  for (const MachineFunction *MF : P.functions()) {
    bool IsTrampoline =
        MF->getFunction().getSection().starts_with(".trampolines");
    End += MF->getFunction().hasFnAttribute(MarksFrame) ? EntryBytes : 0;
    for (const MachineBasicBlock &Block : *MF)
      for (const MachineInstr &MI : Block)
        End += MI.isLabel() ? EntryBytes : IsTrampoline ? P.sizeOf(MI) : 0;
  }
}

Layout::Layout(const Program &P) : P(P) {
  if (!P.Wanted.Vectors.empty()) {
    place(*P.named(ResetName));
    passConstants();
  }
  if (MachineFunction *Start = P.named(StartName))
    place(*Start);
  for (MachineFunction *MF : P.functions())
    if (isOrdinary(*MF) && !Starts.contains(MF))
      place(*MF);
}

std::optional<int64_t> Layout::targetOf(const MachineInstr &MI) const {
  const MachineOperand &Target = MI.getOperand(0);
  const MachineFunction *Callee = P.namedBy(Target);
  if (Callee && Starts.contains(Callee) &&
      !Callee->getFunction().isInterposable())
    return Starts.at(Callee);
  if (!Callee && Target.isSymbol() && P.Wanted.IsAlone)
    return End + HelperBytes;
  return std::nullopt;
}

void shortenCalls(Program &P) {
  // Each that is shortened brings others closer.
  for (bool Changed = true; std::exchange(Changed, false);) {
    Layout Image(P);
    for (auto [MI, After] : Image.Long) {
      std::optional<int64_t> Target = Image.targetOf(*MI);
      if (!Target || !isInt<13>(*Target - After))
        continue;
      MI->setDesc(MI->isCall() ? P.Rcall : P.Set.description(Op::Rjmp));
      Changed = true;
    }
  }
}

} // namespace biplanc::avr
