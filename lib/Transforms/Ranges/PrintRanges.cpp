//===- PrintRanges.cpp - Showing what the range analysis finds ------------===//

#include "Transforms/Passes.h"
#include "Transforms/Ranges/RangeAnalysis.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace biplanc {

PreservedAnalyses PrintRangesPass::run(Module &M,
                                       ModuleAnalysisManager &Analyses) {
  const ProgramRanges &Ranges = Analyses.getResult<RangeAnalysis>(M);
  for (const Pool &P : Ranges.Pools)
    for (const Value *Object : P.Objects)
      outs() << "; " << Object->getName() << " holds " << Ranges.contentsOf(P)
             << '\n';
  for (const Function &F : M) {
    if (F.isDeclaration())
      continue;
    auto Print = [&](const Value &V, const ConstantRange &Range) {
      outs() << "; " << F.getName() << ": " << V.getName() << " in " << Range
             << '\n';
    };
    for (const Argument &A : F.args())
      if (isTracked(A.getType()))
        Print(A, Ranges.passedFor(A));
    for (const Instruction &I : instructions(F))
      if (I.hasName() && isTracked(I.getType()))
        Print(I, Ranges.rangeOf(I));
  }
  return PreservedAnalyses::all();
}

} // namespace biplanc
