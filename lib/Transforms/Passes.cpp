//===- Passes.cpp - Running passes by their names -------------------------===//

#include "Transforms/Passes.h"
#include "Transforms/Ranges/RangeAnalysis.h"
#include "Transforms/Testing.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/Passes/PassBuilder.h"
#include "llvm/Passes/StandardInstrumentations.h"

using namespace llvm;

namespace biplanc {

/// \p Count is that of the passes so far that have used ranges.
template <typename Pass>
static void addRangePass(ModulePassManager &Passes, unsigned &Count) {
  Passes.addPass(RevealLargeObjectsPass());
  // Once its ranges are asserted, narrowing could only hide a wrong one.
  if (++Count == assertedAnalysis())
    Passes.addPass(AssertRangesPass());
  else if (!assertedAnalysis() || Count < assertedAnalysis())
    Passes.addPass(Pass());
  Passes.addPass(HideLargeObjectsPass());
}

static bool addOwnPass(StringRef Wanted, ModulePassManager &Passes,
                       unsigned &RangePasses) {
#define PASS(Class, Name)                                                      \
  if (Wanted == (Name)) {                                                      \
    Passes.addPass(Class##Pass());                                             \
    return true;                                                               \
  }
#define RANGE_PASS(Class, Name)                                                \
  if (Wanted == (Name)) {                                                      \
    addRangePass<Class##Pass>(Passes, RangePasses);                            \
    return true;                                                               \
  }
#include "Transforms/Passes.def"
  return false;
}

Error runPipeline(StringRef Pipeline, Module &M, TargetMachine *Machine) {
  TargetLibraryInfoImpl Library(M.getTargetTriple());
  // LLVM would turn a loop that reads flash into a memcpy, which reads RAM.
  if (M.getDataLayout().getProgramAddressSpace()) {
    Library.setUnavailable(LibFunc_memcpy);
    Library.setUnavailable(LibFunc_memmove);
  }

  LoopAnalysisManager OfLoops;
  FunctionAnalysisManager OfFunctions;
  CGSCCAnalysisManager OfCycles;
  ModuleAnalysisManager OfModule;
  PassInstrumentationCallbacks Callbacks;
  StandardInstrumentations Instruments(M.getContext(), /*DebugLogging=*/false);
  Instruments.registerCallbacks(Callbacks, &OfModule);
  PassBuilder Builder(Machine, {}, std::nullopt, &Callbacks);
  OfFunctions.registerPass([&] { return TargetLibraryAnalysis(Library); });
  OfModule.registerPass([] { return RangeAnalysis(); });
  Builder.registerLoopAnalyses(OfLoops);
  Builder.registerFunctionAnalyses(OfFunctions);
  Builder.registerCGSCCAnalyses(OfCycles);
  Builder.registerModuleAnalyses(OfModule);
  Builder.crossRegisterProxies(OfLoops, OfFunctions, OfCycles, OfModule);
  unsigned RangePasses = 0;
  Builder.registerPipelineParsingCallback(
      [&](StringRef Wanted, ModulePassManager &Passes,
          ArrayRef<PassBuilder::PipelineElement>) {
        return addOwnPass(Wanted, Passes, RangePasses);
      });
  // LLVM's standard pipelines run IPSCCP next.
  Builder.registerPipelineEarlySimplificationEPCallback(
      [](ModulePassManager &Standard, OptimizationLevel, ThinOrFullLTOPhase) {
        Standard.addPass(ShieldSelfCallsPass());
      });

  ModulePassManager Passes;
  if (Error Failure = Builder.parsePassPipeline(Passes, Pipeline))
    return Failure;
  Passes.run(M, OfModule);
  return Error::success();
}

} // namespace biplanc
