//===- Stream.cpp - The instructions that may be outlined -----------------===//

#include "Transforms/Shrink/Stream.h"
#include "Transforms/AVR/Liveness.h"
#include <map>

using namespace llvm;

namespace biplanc::avr {

namespace {
/// LLVM's own comparison counts the operands that only inform its passes.
struct SameEncoding : DenseMapInfo<const MachineInstr *> {
  static unsigned getHashValue(const MachineInstr *MI) {
    return hash_combine(MI->getOpcode(),
                        hash_combine_range(MI->explicit_operands()));
  }
  static bool isEqual(const MachineInstr *A, const MachineInstr *B) {
    if (is_contained({getEmptyKey(), getTombstoneKey()}, B))
      return A == B;
    return A->getOpcode() == B->getOpcode() &&
           std::ranges::equal(A->explicit_operands(), B->explicit_operands(),
                              std::mem_fn(&MachineOperand::isIdenticalTo));
  }
};

class Streamer {
public:
  explicit Streamer(const Program &P) : P(P), Set(P.Set) {}
  void add(MachineFunction &MF);

  std::vector<StreamItem> Items;

private:
  bool add(MachineBasicBlock &Block, Units LiveAtEnd);
  bool canMove(const MachineInstr &MI) const;
  void breakRun();

  const Program &P;
  const Instructions &Set;
  DenseMap<const MachineInstr *, unsigned, SameEncoding> Symbols;
};
} // namespace

/// Some of the chip's registers want a second write within four cycles.
static constexpr unsigned TimedInstructions = 4;

static bool writesDevice(const MachineInstr &MI, const Instructions &Set) {
  Op Which = Set.op(MI);
  if (is_contained({Op::Out, Op::Sbi, Op::Cbi}, Which) ||
      (MI.isInlineAsm() && !isOwnAssembly(MI)))
    return true;
  if (Which == Op::Sts)
    return !MI.getOperand(0).isGlobal();
  return MI.mayStore() &&
         any_of(MI.memoperands(), std::mem_fn(&MachineMemOperand::isVolatile));
}

/// The path to a run-time error, which no run takes twice.
static bool endsInFault(const MachineBasicBlock &Block, const Program &P) {
  auto Last = Block.getLastNonDebugInstr();
  return Last != Block.end() && P.isDirectCall(*Last) &&
         nameOfTarget(*Last) == "hal_fault";
}

/// Sites of one kind differ in their lines, so those arguments are set first.
static void orderArguments(MachineBasicBlock &Block, const Instructions &Set) {
  MachineInstr &Call = *Block.getLastNonDebugInstr();
  std::multimap<unsigned, MachineInstr *> Loads;
  for (MachineInstr *MI = Call.getPrevNode();
       MI && (MI->isDebugInstr() || Set.op(*MI) == Op::Ldi);
       MI = MI->getPrevNode()) {
    const MachineInstr *Before = MI->getPrevNode();
    if (!MI->isDebugInstr() && !(Before && Set.isSkip(*Before)))
      Loads.emplace_hint(Loads.begin(), Set.number(MI->getOperand(0)), MI);
  }
  for (MachineInstr *MI : make_second_range(Loads))
    MI->moveBefore(&Call);
}

bool Streamer::canMove(const MachineInstr &MI) const {
  if (MI.isBranch())
    return !nameOfTarget(MI).empty();
  if (Set.op(MI) == Op::Other)
    return P.isDirectCall(MI) || MI.getOpcode() == P.Ret.Opcode ||
           isOwnAssembly(MI);
  return !is_contained({Op::Push, Op::In, Op::Bset, Op::Bclr, Op::Reti},
                       Set.op(MI)) &&
         !writesDevice(MI, Set);
}

void Streamer::breakRun() {
  if (!Items.empty() && Items.back().MI)
    Items.emplace_back();
}

/// Tells whether the block ends as a call would want it to.
bool Streamer::add(MachineBasicBlock &Block, Units LiveAtEnd) {
  bool HoldsProduct = false, HoldsStatus = false;
  auto AllowsCall = [&](Units Live) {
    return !HoldsProduct && !HoldsStatus && !(Live & (AllFlags | unit(0)));
  };
  unsigned Pinned = 0;
  for (auto [MI, LiveAfter] : liveAfterEach(Block, LiveAtEnd, Set)) {
    // The verifier wants its mark of an undefined r0 to stay by the read.
    if (MI->isLabel() ||
        (MI->isImplicitDef() && MI->getOperand(0).getReg() == Set.byte(0)))
      breakRun();
    if (MI->isMetaInstruction())
      continue;
    Effects E = Set.effects(*MI);
    bool MayStart = AllowsCall(liveBefore(E, LiveAfter));
    if ((E.Changes & unit(ZeroRegister)) && !MI->isReturn() && !Set.isSkip(*MI))
      HoldsProduct = Set.op(*MI) != Op::Eor;
    if (MI->memoperands_empty())
      HoldsStatus = Set.readsStatusRegister(*MI) ||
                    (HoldsStatus && !Set.writesStatusRegister(*MI));

    bool Moves = !Pinned && canMove(*MI);
    if (Moves)
      Items.push_back({MI,
                       Symbols.try_emplace(MI, Symbols.size()).first->second,
                       MayStart, AllowsCall(LiveAfter)});
    if (!Moves || MI->isCall())
      breakRun();
    Pinned = writesDevice(*MI, Set)
                 ? TimedInstructions
                 : std::max<unsigned>(Pinned - (Pinned != 0), Set.isSkip(*MI));
  }
  breakRun();
  return !HoldsProduct && !HoldsStatus;
}

void Streamer::add(MachineFunction &MF) {
  const Function &F = MF.getFunction();
  // A section of C's own may be the only one that can be read just then.
  if (isNaked(MF) || MF.exposesReturnsTwice() ||
      (F.hasSection() && F.getName() != StartName))
    return;
  bool TakesAll = P.Wanted.SavesRoom && !isHandler(F);
  std::vector<Units> Live = liveAtEnds(MF, Set);
  size_t Before = Items.size();
  for (MachineBasicBlock &Block : MF) {
    bool IsFault = endsInFault(Block, P);
    if (IsFault)
      orderArguments(Block, Set);
    size_t First = Items.size();
    if (!add(Block, Live[Block.getNumber()]))
      return Items.resize(Before);
    if (!TakesAll && !IsFault)
      Items.resize(First);
  }
}

std::vector<StreamItem> streamOf(const Program &P) {
  Streamer All(P);
  for (MachineFunction *MF : P.functions())
    All.add(*MF);
  return std::move(All.Items);
}

} // namespace biplanc::avr
