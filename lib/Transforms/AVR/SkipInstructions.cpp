//===- SkipInstructions.cpp - Skipping where a branch goes over one instruction
//===//
//
// `cpse`, `sbrc` and `sbic` test and branch in one. The other passes do not
// follow a skip, so this comes last. Its blocks and edges stay as they were.
//
//===----------------------------------------------------------------------===//

#include "Transforms/AVR/Liveness.h"
#include "Transforms/AVR/MachinePasses.h"
#include "Transforms/AVR/Verify.h"

using namespace llvm;

namespace biplanc::avr {

namespace {
/// Tests equality with a register, or else a bit of a register or of a port.
struct Skip {
  StringRef Name;
  MachineOperand Subject, Other;
  SmallVector<MachineInstr *, 3> Replaced;
};
} // namespace

static MachineInstr *before(MachineInstr &MI) {
  MachineInstr *Found = MI.getPrevNode();
  while (Found && Found->isDebugInstr())
    Found = Found->getPrevNode();
  return Found;
}

static MachineOperand use(Register Which) {
  return MachineOperand::CreateReg(Which, /*isDef=*/false);
}

/// The bit may have been copied, or read from a port, only to be masked.
static Skip testOfBit(MachineInstr &Mask, bool SkipsIfSet,
                      const Instructions &Set) {
  static constexpr int64_t PortsWithBits = 32;
  Skip Found = {SkipsIfSet ? "SBRSRrB" : "SBRCRrB",
                use(Mask.getOperand(0).getReg()),
                MachineOperand::CreateImm(
                    countr_zero(uint8_t(Mask.getOperand(2).getImm()))),
                {&Mask}};
  MachineInstr *Source = before(Mask);
  if (!Source || !is_contained({Op::Mov, Op::In}, Set.op(*Source)) ||
      Source->getOperand(0).getReg() != Found.Subject.getReg())
    return Found;
  const MachineOperand &From = Source->getOperand(1);
  if (From.isReg()) {
    Found.Subject = use(From.getReg());
  } else if (From.isImm() && From.getImm() < PortsWithBits) {
    Found.Name = SkipsIfSet ? "SBISAb" : "SBICAb";
    Found.Subject = MachineOperand::CreateImm(From.getImm());
  } else {
    return Found;
  }
  Found.Replaced.push_back(Source);
  return Found;
}

/// What skips just when \p Branch is taken.
static std::optional<Skip> skipFor(MachineInstr &Branch, Units Live,
                                   const Instructions &Set) {
  MachineInstr *Test = before(Branch);
  if (!Test || (Live & AllFlags))
    return std::nullopt;
  Op Which = Set.op(*Test), Condition = Set.op(Branch);
  if (Which == Op::Andi && is_contained({Op::Breq, Op::Brne}, Condition) &&
      Test->getOperand(2).isImm() &&
      has_single_bit(uint8_t(Test->getOperand(2).getImm())) &&
      !(Live & Set.units(Test->getOperand(0))))
    return testOfBit(*Test, Condition == Op::Brne, Set);

  if (Which != Op::Cp && (Which != Op::Cpi || !Test->getOperand(1).isImm() ||
                          Test->getOperand(1).getImm()))
    return std::nullopt;
  Register Subject = Test->getOperand(0).getReg();
  Register Other =
      Which == Op::Cp ? Test->getOperand(1).getReg() : Set.byte(ZeroRegister);
  if (Condition == Op::Breq)
    return Skip{"CPSE", use(Subject), use(Other), {Test}};
  if (Other != Set.byte(ZeroRegister) ||
      !is_contained({Op::Brmi, Op::Brpl}, Condition))
    return std::nullopt;
  return Skip{Condition == Op::Brmi ? "SBRSRrB" : "SBRCRrB",
              use(Subject),
              MachineOperand::CreateImm(7),
              {Test}};
}

/// simavr takes some `adiw` and `sbiw` for two words when it skips them.
static bool isOneInstruction(MachineBasicBlock &Block,
                             const Instructions &Set) {
  auto Real =
      make_filter_range(Block, std::not_fn(&MachineInstr::isDebugInstr));
  return hasSingleElement(Real) &&
         !is_contained({Op::Adiw, Op::Sbiw}, Set.op(*Real.begin())) &&
         (Real.begin()->isReturn() || Real.begin()->isCall() ||
          Set.op(*Real.begin()) != Op::Other);
}

bool skipInstructions(MachineFunction &MF, const Instructions &Set) {
  std::vector<Units> LiveAtEnd = liveAtEnds(MF, Set);
  SmallVector<std::pair<MachineInstr *, Skip>> Plans;
  for (MachineBasicBlock &Block : MF) {
    if (any_of(Block, [&](const MachineInstr &MI) { return Set.isSkip(MI); }))
      return false;
    auto Branch = Block.getLastNonDebugInstr();
    MachineBasicBlock *Next = Block.getNextNode();
    if (Branch == Block.end() || !Branch->isConditionalBranch() || !Next ||
        !Branch->getOperand(0).isMBB() ||
        Branch->getOperand(0).getMBB() != Next->getNextNode() ||
        !isOneInstruction(*Next, Set))
      continue;
    if (auto Found = skipFor(*Branch, LiveAtEnd[Block.getNumber()], Set))
      Plans.emplace_back(&*Branch, std::move(*Found));
  }
  auto ReadsR1 = [&](const auto &Plan) {
    const MachineOperand &Other = Plan.second.Other;
    return Other.isReg() && Other.getReg() == Set.byte(ZeroRegister);
  };
  if (any_of(Plans, ReadsR1)) {
    BitVector HasZero = endsWithZeroInR1(MF, Set);
    erase_if(Plans, [&](const auto &Plan) {
      return ReadsR1(Plan) && !HasZero[Plan.first->getParent()->getNumber()];
    });
  }
  for (auto &[Branch, Found] : Plans) {
    BuildMI(*Branch->getParent(), Branch, Branch->getDebugLoc(),
            Set.named(Found.Name))
        .add({Found.Subject, Found.Other});
    for (MachineInstr *Old : Found.Replaced)
      Old->eraseFromParent();
    Branch->eraseFromParent();
  }
  return !Plans.empty();
}

} // namespace biplanc::avr
