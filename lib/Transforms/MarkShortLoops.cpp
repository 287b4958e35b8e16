//===- MarkShortLoops.cpp - Choosing the loops to unroll ------------------===//
//
// LLVM unrolls nothing in a function that is optimised for size. But a few
// turns of a few instructions take little more room than their loop, whose
// counter and tables then go too. This pass asks `loop-unroll-full` for those.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Passes.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/ScalarEvolutionExpressions.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/TargetParser/Triple.h"
#include "llvm/Transforms/Utils/LoopUtils.h"

using namespace llvm;

namespace biplanc {

static constexpr unsigned MostTurns = 8;
// In instructions of IR. Those of an AVR are longer, and its flash is smaller.
static constexpr unsigned MostOnAVR = 64, MostElsewhere = 120;

/// Leaves out what follows from the counter alone. Gives nothing for a loop
/// that calls or waits, as its own cycles hardly count.
static std::optional<unsigned> sizeOfTurn(const Loop &L,
                                          ScalarEvolution &Steps) {
  SmallPtrSet<const Value *, 16> Folded;
  auto IsFixed = [&](const Value *V) {
    return isa<Constant, BasicBlock>(V) || Folded.contains(V);
  };
  unsigned Size = 0;
  for (BasicBlock *Block : L.blocks()) {
    for (Instruction &I : *Block) {
      if ((isa<CallBase>(I) && !isa<IntrinsicInst>(I)) || I.isVolatile())
        return std::nullopt;
      const auto *Counter = Steps.isSCEVable(I.getType())
                                ? dyn_cast<SCEVAddRecExpr>(Steps.getSCEV(&I))
                                : nullptr;
      if ((Counter && all_of(Counter->operands(), IsaPred<SCEVConstant>)) ||
          (!I.mayReadOrWriteMemory() && !isa<PHINode>(I) &&
           all_of(I.operand_values(), IsFixed)))
        Folded.insert(&I);
      else
        Size += !isa<PHINode, CastInst, AssumeInst>(I);
    }
  }
  return Size;
}

PreservedAnalyses MarkShortLoopsPass::run(Module &M,
                                          ModuleAnalysisManager &Analyses) {
  FunctionAnalysisManager &OfFunctions =
      Analyses.getResult<FunctionAnalysisManagerModuleProxy>(M).getManager();
  unsigned Most =
      M.getTargetTriple().getArch() == Triple::avr ? MostOnAVR : MostElsewhere;
  for (Function &F : M) {
    if (F.isDeclaration())
      continue;
    for (Loop *L :
         OfFunctions.getResult<LoopAnalysis>(F).getLoopsInPreorder()) {
      // The main program's outer loops run once.
      if (!L->isInnermost() || (L->isOutermost() && F.doesNotReturn()) ||
          hasUnrollTransformation(L) & TM_Disable)
        continue;
      auto &Steps = OfFunctions.getResult<ScalarEvolutionAnalysis>(F);
      unsigned Turns = Steps.getSmallConstantTripCount(L);
      if (Turns && Turns <= MostTurns &&
          Turns * sizeOfTurn(*L, Steps).value_or(Most + 1) <= Most)
        L->setLoopID(makePostTransformationMetadata(
            M.getContext(), L->getLoopID(), {},
            MDNode::get(
                M.getContext(),
                MDString::get(M.getContext(), "llvm.loop.unroll.full"))));
    }
  }
  return PreservedAnalyses::all();
}

} // namespace biplanc
