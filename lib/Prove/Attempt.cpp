//===- Attempt.cpp - One try at removing the checks -----------------------===//
//
// A check is proved when no call of its failure is left. Nothing here has to
// follow a check through the optimiser, so nothing can lose track of one.
//
//===----------------------------------------------------------------------===//

#include "Backend/Stages.h"
#include "Prove/Steps.h"
#include "Transforms/Ranges/RangeAnalysis.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/Cloning.h"

using namespace llvm;

namespace biplanc::prove {

static void eraseCallsOf(Module &M, StringRef Symbol) {
  if (Function *F = M.getFunction(Symbol))
    while (!F->use_empty())
      cast<Instruction>(F->user_back())->eraseFromParent();
}

static bool canBeCalled(Function *F, const ProgramRanges &Ranges) {
  return F && any_of(F->users(), [&](User *U) {
           auto *I = dyn_cast<Instruction>(U);
           return !I || isReachedInSomeCase(*I->getParent(), Ranges);
         });
}

static std::optional<Interval> rangeSeenBy(const Function *Watch,
                                           const ProgramRanges &Ranges) {
  if (!Watch)
    return std::nullopt;
  auto Seen = ConstantRange::getEmpty(
      Watch->getArg(0)->getType()->getIntegerBitWidth());
  for (const User *U : Watch->users()) {
    const auto *Call = dyn_cast<CallInst>(U);
    if (!Call)
      return std::nullopt;
    if (!Ranges.isReached(*Call->getParent()))
      continue;
    const Use &Given = Call->getArgOperandUse(0);
    ConstantRange Here = Ranges.rangeAt(Given).intersectWith(
        computeConstantRange(Given, /*ForSigned=*/true), ConstantRange::Signed);
    Seen = Seen.unionWith(Here, ConstantRange::Signed);
  }
  if (Seen.isEmptySet())
    return std::nullopt;
  return Interval{Seen.getSignedMin().getSExtValue(),
                  Seen.getSignedMax().getSExtValue()};
}

bool attempt(const Module &M, TargetMachine &Machine,
             const sema::Program &Program, Effort Spent,
             MutableArrayRef<Instance> Instances) {
  std::unique_ptr<Module> Copy = CloneModule(M);
  for (auto [Number, I] : enumerate(Instances))
    if (I.IsProved || Spent == Effort::AsInBuilds)
      for (size_t Position : seq(I.Of.Watched.size()))
        eraseCallsOf(*Copy, watchSymbol(Number, Position));
  // As a declaration it cannot be inlined, so each way to it stays in sight.
  if (Function *Raise = Copy->getFunction("hal_fault"))
    Raise->deleteBody();

  if (Spent == Effort::Thorough) {
    flatten(*Copy, Program);
    // What one round finds out sharpens the next.
    backend::simplify(*Copy, Machine, OptLevel::Default);
  }
  backend::simplify(*Copy, Machine, OptLevel::Default);

  ProgramRanges Ranges(*Copy);
  for (auto [Number, I] : enumerate(Instances)) {
    I.IsProved |=
        !canBeCalled(Copy->getFunction(failureSymbol(Number)), Ranges);
    I.Ranges.clear();
    for (size_t Position : seq(I.Of.Watched.size()))
      I.Ranges.push_back(rangeSeenBy(
          Copy->getFunction(watchSymbol(Number, Position)), Ranges));
  }
  return any_of(std::array<StringRef, 2>{"hal_fault", codegen::CheckLog::Fails},
                [&](StringRef Symbol) {
                  return canBeCalled(Copy->getFunction(Symbol), Ranges);
                });
}

} // namespace biplanc::prove
