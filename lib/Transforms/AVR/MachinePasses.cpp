//===- MachinePasses.cpp - Placing the AVR passes in the code generator ---===//

#include "Transforms/AVR/MachinePasses.h"
#include "Transforms/AVR/Verify.h"
#include "Transforms/Bytewise/Bytewise.h"
#include "Transforms/Remedies/MachineRemedies.h"
#include "Transforms/Shrink/Shrink.h"
#include "Transforms/Steps.h"
#include "Transforms/Testing.h"
#include "llvm/CodeGen/MachineFrameInfo.h"
#include "llvm/CodeGen/Passes.h"
#include "llvm/CodeGen/TargetPassConfig.h"
#include "llvm/IR/Function.h"
#include "llvm/MC/MCSubtargetInfo.h"
#include "llvm/Target/TargetMachine.h"

using namespace llvm;

namespace biplanc::avr {

using Steps = SmallVector<bool (*)(MachineFunction &, const Instructions &)>;

/// Each call has a \p Tag, and so makes a pass, of its own.
template <typename Tag = decltype([] {})>
static void insertAfter(TargetPassConfig &Config, AnalysisID Place,
                        const Steps &List) {
  auto TakeAll =
      [List, Set = std::optional<Instructions>()](MachineFunction &MF) mutable {
        if (isNaked(MF))
          return false;
        if (!Set)
          Set.emplace(MF.getSubtarget());
        bool Changed = false;
        for (auto *Take : List)
          Changed |= Take && Take(MF, *Set);
        return Changed;
      };
  Config.insertPass(Place, onMachineCode(TakeAll));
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
  noteSmallerFrame(MF, Dropped);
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

void addMachinePasses(TargetPassConfig &Config, const Settings &Wanted) {
  auto For = [](Remedy R, auto *Take) { return isApplied(R) ? Take : nullptr; };
  auto IfOptimising = [&](auto *Take) {
    return Wanted.Optimises ? Take : nullptr;
  };

  if (Wanted.Optimises && generatesBytewise())
    bytewise::addPasses(Config, !Wanted.SavesRoom);
  if (isApplied(Remedy::Products) &&
      Config.getTM<TargetMachine>().getMCSubtargetInfo()->checkFeatures("+mul"))
    Config.insertPass(passNamed("codegenprepare"),
                      onIR([](Function &F) { return writeProducts(F); }));
  if (isApplied(Remedy::SureComparisons))
    Config.insertPass(passNamed("codegenprepare"),
                      onIR([Optimises = Wanted.Optimises](Function &F) {
                        return (!Optimises || F.hasOptNone()) &&
                               foldSureComparisons(F);
                      }));
  if (isApplied(Remedy::WideComparisons))
    Config.insertPass(passNamed("codegenprepare"), onIR([](Function &F) {
                        return shieldWideComparisons(F);
                      }));
  insertAfter(Config, passNamed("avr-isel"),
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
  // LLVM changes no instruction after this.
  insertAfter(Config, &FuncletLayoutID,
              {For(Remedy::LongJumps, lengthenJumps), verifyDefinitions,
               verifyClobbers});
  if (Wanted.Optimises)
    Config.insertPass(&FuncletLayoutID,
                      onAllMachineCode([&](Module &M, MachineModuleInfo &Code) {
                        return shrink(M, Code, Wanted);
                      }));
  insertAfter(Config, &FuncletLayoutID,
              {IfOptimising(shortenBranches), verifyOperands,
               IfOptimising(skipInstructions),
               IfOptimising(verifyDefinitions)});
}

} // namespace biplanc::avr
