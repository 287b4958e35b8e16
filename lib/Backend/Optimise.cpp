//===- Optimise.cpp - The pipeline of passes ------------------------------===//
//
// LLVM's standard pipelines rewrite loops into forms that hide their bounds,
// and suit machines with caches. This one is shorter, and keeps the code close
// to its source until the ranges have been used.
//
//===----------------------------------------------------------------------===//

#include "Backend/Stages.h"
#include "Transforms/Passes.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/Module.h"
#include "llvm/MC/MCSubtargetInfo.h"
#include "llvm/Target/TargetMachine.h"

using namespace llvm;

namespace biplanc::backend {

using Pipeline = SmallVector<StringRef, 64>;

#define COMBINE "instcombine<no-verify-fixpoint>"
// Neither an AVR nor a Cortex-M0 has a conditional move, and a branch tells the
// range analysis more than arithmetic on its condition does.
#define BRANCH "simplifycfg<no-speculate-blocks>"

static constexpr StringRef Tidy =
    "function(sroa,early-cse," COMBINE "," BRANCH ")";
static constexpr StringRef SpreadConstants =
    "shield-self-calls,ipsccp,globalopt,deadargelim,globaldce";

static constexpr StringRef FindCallersLate = "find-callers-late,deadargelim";

/// Leaves of the runtime only what the program uses, with constant pins and
/// rates worked into it.
static void addSpecialisation(Pipeline &Passes) {
  const char *Inline =
      "cgscc(inline,function-attrs,"
      "function(sroa,early-cse<memssa>," COMBINE "," BRANCH "))";
  constexpr StringRef Prepare =
      "function(lower-expect," BRANCH ",sroa,early-cse)";
  Passes.append({"globaldce,hide-large-objects,halve-large-fills,globalopt",
                 Prepare, "specialise-pins", SpreadConstants,
                 "always-inline,inline-last-calls", Tidy,
                 "call-directly,globaldce,limit-inlining", Inline,
                 "function(lower-constant-intrinsics)", SpreadConstants});
}

/// With its checks gone a function may be small enough to inline, and that in
/// turn sharpens the ranges, so they are used twice.
static void addSimplification(Pipeline &Passes) {
  const char *Inline =
      "cgscc(inline,function-attrs,function("
      "sroa,early-cse<memssa>,jump-threading,correlated-propagation," BRANCH
      "," COMBINE ",constraint-elimination,tailcallelim,reassociate,"
      "loop-mssa(licm<no-allowspeculation>,loop-rotate,licm)," BRANCH
      "," COMBINE ",loop(loop-deletion),gvn<no-pre>,sccp," COMBINE
      ",dse,adce," BRANCH "))";
  Passes.append({"promote-globals,globalopt", Tidy,
                 "sink-stores,split-arrays,simplify-by-range", Tidy,
                 "promote-globals,globalopt",
                 "require<globals-aa>,function(invalidate<aa>)", Inline,
                 "invalidate<globals-aa>,globalopt,deadargelim,globaldce",
                 "sink-stores,simplify-by-range,function(jump-threading)",
                 "merge-bounds-tests", Tidy});
}

static void addLoweringForAVR(Pipeline &Passes, const TargetMachine &Machine,
                              bool SavesTime) {
  Passes.append({"narrow-signatures,narrow-storage", "function(" COMBINE ")",
                 "narrow-arithmetic,function(adce,early-cse),test-new-values"});
  if (Machine.getMCSubtargetInfo()->checkFeatures("+mul")) {
    if (SavesTime)
      Passes.push_back("expand-division,function(early-cse)");
    Passes.push_back("lower-for-avr");
  }
  Passes.append({"page-arrays,function(instsimplify,early-cse,adce)",
                 "branch-on-selects"});
}

static void addLoweringForCortexM(Pipeline &Passes,
                                  const TargetMachine &Machine,
                                  bool SavesTime) {
  Passes.push_back("narrow-storage");
  if (SavesTime && !Machine.getMCSubtargetInfo()->checkFeatures("+hwdiv"))
    Passes.push_back("expand-division");
  Passes.append({"function(loop(indvars,loop-deletion),early-cse)", Tidy});
}

static bool isHost(const TargetMachine &Machine) {
  return Machine.getTargetTriple().getOS() != Triple::UnknownOS;
}

static bool savesTime(OptLevel Level) {
  return Level != OptLevel::Os && Level != OptLevel::Oz;
}

static void run(Pipeline Passes, Module &M, TargetMachine &Machine,
                OptLevel Level) {
  // LLVM takes the wish for small code from each function.
  bool SavesRoom =
      !savesTime(Level) || (!isHost(Machine) && Level != OptLevel::O2);
  for (Function &F : M) {
    if (!SavesRoom || F.isDeclaration() || F.hasOptNone())
      continue;
    F.addFnAttr(Attribute::OptimizeForSize);
    if (Level == OptLevel::Oz)
      F.addFnAttr(Attribute::MinSize);
  }
  if (!savesTime(Level))
    M.setModuleFlag(Module::Max, SavesRoomFlag, 1);
  Passes.push_back("reveal-large-objects,globaldce,verify");
  cantFail(runPipeline(join(Passes, ","), M, &Machine));
  // Placing blocks for speed takes few bytes.
  for (Function &F : M)
    if (savesTime(Level) && !isHost(Machine) && !F.hasMinSize())
      F.removeFnAttr(Attribute::OptimizeForSize);
}

void simplify(Module &M, TargetMachine &Machine, OptLevel Level) {
  Pipeline Passes;
  addSpecialisation(Passes);
  addSimplification(Passes);
  run(std::move(Passes), M, Machine, Level);
}

void optimise(Module &M, TargetMachine &Machine, OptLevel Level) {
  bool SavesTime = savesTime(Level);
  Pipeline Passes;
  addSpecialisation(Passes);
  if (Level == OptLevel::O1) {
    Passes.append({Tidy, FindCallersLate});
  } else {
    addSimplification(Passes);
    if (SavesTime && !isHost(Machine))
      Passes.append(
          {"mark-short-loops,function(loop(loop-unroll-full))", Tidy});
    Passes.push_back(FindCallersLate);
    if (isHost(Machine))
      Passes.push_back(SavesTime ? "default<O2>" : "default<Os>");
    else if (Machine.getTargetTriple().getArch() == Triple::avr)
      addLoweringForAVR(Passes, Machine, SavesTime);
    else
      addLoweringForCortexM(Passes, Machine, SavesTime);
  }
  run(std::move(Passes), M, Machine, Level);
  // Last, since `globaldce` would drop the aliases that keep variables' names.
  if (Machine.getTargetTriple().isThumb() && Level != OptLevel::O1)
    cantFail(runPipeline("global-merge<group-by-use;ignore-single-use;"
                         "no-merge-const;no-merge-external;max-offset=127>",
                         M, &Machine));
}

} // namespace biplanc::backend
