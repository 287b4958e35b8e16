//===- MachinePasses.cpp - Placing the AVR passes in the code generator ---===//

#include "Transforms/AVR/MachinePasses.h"
#include "Transforms/AVR/Verify.h"
#include "Transforms/Remedies/MachineRemedies.h"
#include "Transforms/Testing.h"
#include "llvm/CodeGen/MachineFrameInfo.h"
#include "llvm/CodeGen/MachineFunctionPass.h"
#include "llvm/CodeGen/Passes.h"
#include "llvm/CodeGen/TargetPassConfig.h"
#include "llvm/IR/Function.h"
#include "llvm/MC/MCSubtargetInfo.h"
#include "llvm/PassInfo.h"
#include "llvm/PassRegistry.h"
#include "llvm/Target/TargetMachine.h"

using namespace llvm;

namespace biplanc::avr {

using Step = bool (*)(MachineFunction &, const Instructions &);

namespace {
/// A pass that takes steps in turn. Each has a type, and so an ID, of its own.
template <typename Tag> class Steps : public MachineFunctionPass {
public:
  explicit Steps(SmallVector<Step> List)
      : MachineFunctionPass(ID), List(std::move(List)) {}
  StringRef getPassName() const override { return "biplanc's AVR pass"; }

  bool runOnMachineFunction(MachineFunction &MF) override {
    if (MF.getFunction().hasFnAttribute(Attribute::Naked))
      return false;
    if (!Set)
      Set.emplace(MF.getSubtarget());
    bool Changed = false;
    for (Step Take : List)
      Changed |= Take && Take(MF, *Set);
    return Changed;
  }

private:
  static inline char ID = 0;
  SmallVector<Step> List;
  std::optional<Instructions> Set;
};

template <bool (*Run)(Function &)> struct OnIR : FunctionPass {
  OnIR() : FunctionPass(ID) {}
  StringRef getPassName() const override { return "biplanc's AVR pass on IR"; }
  bool runOnFunction(Function &F) override { return Run(F); }
  static inline char ID = 0;
};
} // namespace

template <typename Tag = decltype([] {})>
static void insertAfter(TargetPassConfig &Config, AnalysisID Place,
                        SmallVector<Step> List) {
  Config.insertPass(Place, new Steps<Tag>(std::move(List)));
}

bool isHandler(const Function &F) {
  return F.hasFnAttribute("signal") || F.hasFnAttribute("interrupt");
}

/// No caller is left to want its registers back.
static void dropSaves(MachineFunction &MF, const Instructions &Set) {
  Function &F = MF.getFunction();
  // Arguments on the stack are found by counting past the saves.
  // A handler pushes more than its frame counts.
  if (!F.doesNotReturn() || MF.getFrameInfo().getNumFixedObjects() ||
      isHandler(F))
    return;
  unsigned Dropped = 0;
  for (MachineInstr &MI : make_early_inc_range(MF.front())) {
    if (Set.op(MI) == Op::Push && MI.getFlag(MachineInstr::FrameSetup)) {
      MI.eraseFromParent();
      ++Dropped;
    }
  }
  F.addFnAttr(DroppedSavesAttribute, std::to_string(Dropped));
}

static bool tidyBytes(MachineFunction &MF, const Instructions &Set) {
  static constexpr unsigned MostRounds = 5;
  for (const MachineBasicBlock &Block : MF)
    if (any_of(Block, [&](const MachineInstr &MI) { return Set.isSkip(MI); }))
      return false;
  dropSaves(MF, Set);
  bool Changed = true;
  for (unsigned Round = 0; Changed && Round < MostRounds; ++Round) {
    Changed = removeDeadBytes(MF, Set);
    Changed |= propagateBytes(MF, Set);
  }
  removeDeadBytes(MF, Set);
  return true;
}

void addMachinePasses(TargetPassConfig &Config, bool Optimises) {
  auto For = [](Remedy R, Step Take) { return isApplied(R) ? Take : nullptr; };
  auto IfOptimising = [&](Step Take) { return Optimises ? Take : nullptr; };
  auto Named = [](StringRef Name) {
    return PassRegistry::getPassRegistry()->getPassInfo(Name)->getTypeInfo();
  };

  if (isApplied(Remedy::Products) &&
      Config.getTM<TargetMachine>().getMCSubtargetInfo()->checkFeatures("+mul"))
    Config.insertPass(Named("codegenprepare"), new OnIR<writeProducts>);
  if (isApplied(Remedy::WideComparisons))
    Config.insertPass(Named("codegenprepare"), new OnIR<shieldWideComparisons>);
  insertAfter(Config, Named("avr-isel"),
              {For(Remedy::ZeroRegister, copyZeroRegister),
               For(Remedy::Carries, repairCarries),
               For(Remedy::StackArguments, repairStackArguments),
               For(Remedy::CallFrames, repairCallFrames),
               For(Remedy::Clobbers, declareClobbers),
               For(Remedy::FixedOperands, fenceFixedRegisters),
               For(Remedy::OddPairs, alignAssemblyPairs),
               IfOptimising(foldFlagTests)});
  insertAfter(Config, &VirtRegRewriterID,
              {For(Remedy::TwinOperands, repairTwinOperands)});
  // The frame is laid out next.
  insertAfter(Config, &ShrinkWrapID,
              {For(Remedy::FrameAddresses, shieldFrameAddresses),
               For(Remedy::FarAccesses, hideFrameIndexes)});
  // AVR's own pseudo-instructions are expanded next.
  insertAfter(Config, &ExpandPostRAPseudosID,
              {For(Remedy::FixedOperands, removeFences), markUndefinedHalves,
               For(Remedy::FarAccesses, resolveFrameIndexes)});
  // Branches are fitted to their distances next.
  insertAfter(
      Config, &PatchableFunctionID,
      {IfOptimising(tidyBytes), For(Remedy::FarAccesses, reachFarBytes)});
  // No instruction changes after this.
  insertAfter(Config, &FuncletLayoutID,
              {For(Remedy::LongJumps, lengthenJumps),
               IfOptimising(shortenBranches), verifyOperands,
               verifyDefinitions});
}

} // namespace biplanc::avr
