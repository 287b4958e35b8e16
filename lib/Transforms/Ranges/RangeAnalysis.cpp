//===- RangeAnalysis.cpp - The range of every integer in a program --------===//

#include "Transforms/Ranges/RangeAnalysis.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace biplanc {

AnalysisKey RangeAnalysis::Key;

static constexpr unsigned ShrinkingRounds = 2;

static ConstantRange rangeOfConstant(const Constant &C, unsigned Width) {
  if (C.isNullValue())
    return APInt::getZero(Width);
  if (const auto *Number = dyn_cast<ConstantInt>(&C))
    return Number->getValue();
  const auto *Elements = dyn_cast<ConstantDataArray>(&C);
  if (!Elements)
    return ConstantRange::getFull(Width);

  // Of the two hulls, one is narrow for signed numbers and one for unsigned.
  ConstantRange Signed = ConstantRange::getEmpty(Width);
  ConstantRange Unsigned = Signed;
  for (uint64_t Index : seq(Elements->getNumElements())) {
    APInt Element = Elements->getElementAsAPInt(Index);
    Signed = Signed.unionWith(Element, ConstantRange::Signed);
    Unsigned = Unsigned.unionWith(Element, ConstantRange::Unsigned);
  }
  return Signed.intersectWith(Unsigned);
}

static Function *functionOf(const Value &V) {
  const auto *A = dyn_cast<Argument>(&V);
  return const_cast<Function *>(A ? A->getParent()
                                  : cast<Instruction>(V).getFunction());
}

ProgramRanges::ProgramRanges(Module &M)
    : Targets(M), Pools(findPools(M, Targets)) {
  for (const Pool &P : Pools)
    addPool(P);
  for (Function &F : M)
    if (!F.isDeclaration())
      addFunction(F);
  for (Function &F : M)
    for (Instruction &I : instructions(F))
      if (auto *Call = dyn_cast<CallBase>(&I); Call && isTracked(I.getType()))
        for (Function *Callee : Targets.calleesOf(*Call))
          Summaries.find(Callee)->second.Reads.push_back(Call);

  grow();
  for (unsigned Round = 0; Round < ShrinkingRounds; ++Round)
    shrink();
}

ProgramRanges::Summary &
ProgramRanges::addSummary(Key K, const ConstantRange &Initial) {
  return Summaries.insert({K, {GrowingRange(Initial), Initial}}).first->second;
}

void ProgramRanges::addPool(const Pool &P) {
  unsigned Width = P.ElementTy->getBitWidth();
  ConstantRange Initial = ConstantRange::getEmpty(Width);
  for (const Value *Object : P.Objects) {
    // LLVM may read a slot early, before anything has been stored in it.
    const auto *G = dyn_cast<GlobalVariable>(Object);
    Initial = Initial.unionWith(G ? rangeOfConstant(*G->getInitializer(), Width)
                                  : APInt::getZero(Width));
  }
  if (!P.Clears.empty())
    Initial = Initial.unionWith(APInt::getZero(Width));
  append_range(addSummary(&P, Initial).Reads, P.Loads);
  for (const Value *Access : P.Loads)
    PoolOfAccess[Access] = &P;
  for (const Value *Access : P.Stores)
    PoolOfAccess[Access] = &P;
}

void ProgramRanges::addFunction(Function &F) {
  bool HasUnknownCallers = !Targets.familyOf(&F);
  for (Argument &A : F.args())
    if (isTracked(A.getType()))
      addSummary(&A, ConstantRange(A.getType()->getIntegerBitWidth(),
                                   HasUnknownCallers))
          .Reads.push_back(&A);
  if (isTracked(F.getReturnType()))
    addSummary(
        &F, ConstantRange::getEmpty(F.getReturnType()->getIntegerBitWidth()));
  Solved[&F] = std::make_unique<FunctionRanges>(F);
  Stale.insert(&F);
}

ConstantRange ProgramRanges::rangeOfInput(const Value &V) const {
  unsigned Width = V.getType()->getIntegerBitWidth();
  if (const auto *A = dyn_cast<Argument>(&V))
    return summary(A);
  if (const Pool *P = PoolOfAccess.lookup(&V))
    return summary(P);
  const auto *Call = dyn_cast<CallBase>(&V);
  if (!Call || Targets.calleesOf(*Call).empty())
    return ConstantRange::getFull(Width);
  ConstantRange Returned = ConstantRange::getEmpty(Width);
  for (const Function *Callee : Targets.calleesOf(*Call))
    Returned = Returned.unionWith(summary(Callee));
  return Returned;
}

void ProgramRanges::solve(Function &F) {
  Solved[&F]->solve([&](const Value &V) { return rangeOfInput(V); });
}

void ProgramRanges::forEachOutput(Function &F, Publisher Publish) {
  FunctionRanges &Ranges = *Solved[&F];
  for (Instruction &I : instructions(F)) {
    if (!isa<StoreInst, ReturnInst, CallBase>(I) ||
        !Ranges.isReached(I.getParent()))
      continue;
    if (const Pool *P = PoolOfAccess.lookup(&I))
      Publish(P, Ranges.rangeAt(I.getOperandUse(0)));
    if (isa<ReturnInst>(I) && isTracked(F.getReturnType()))
      Publish(&F, Ranges.rangeAt(I.getOperandUse(0)));
    if (auto *Call = dyn_cast<CallBase>(&I))
      for (Function *Callee : Targets.calleesOf(*Call))
        for (auto [Parameter, Passed] : zip(Callee->args(), Call->args()))
          if (isTracked(Parameter.getType()))
            Publish(&Parameter, Ranges.rangeAt(Passed));
  }
}

void ProgramRanges::markReadersStale(const Summary &S) {
  for (const Value *Read : S.Reads)
    Stale.insert(functionOf(*Read));
}

void ProgramRanges::grow() {
  while (!Stale.empty()) {
    // All that a round finds counts as one change, so that many callers are not
    // taken for a cycle.
    MapVector<Key, ConstantRange> Found;
    for (Function *F : Stale.takeVector()) {
      solve(*F);
      forEachOutput(*F, [&](Key K, const ConstantRange &Range) {
        ConstantRange &Joined = Found.insert({K, Range}).first->second;
        Joined = Joined.unionWith(Range);
      });
    }
    for (auto &[K, Range] : Found) {
      Summary &S = Summaries.find(K)->second;
      if (S.State.grow(Range, [&](LikelyBounds &Bounds) {
            for (const Value *Read : S.Reads)
              Solved[functionOf(*Read)]->addLikelyBounds(Read, Bounds);
          }))
        markReadersStale(S);
    }
  }
}

/// What the functions give out, under ranges that hold, holds too.
void ProgramRanges::shrink() {
  DenseMap<Key, ConstantRange> Given;
  for (auto &[K, S] : Summaries)
    Given.insert({K, S.Initial});
  for (Function *F : make_first_range(Solved))
    forEachOutput(*F, [&](Key K, const ConstantRange &Range) {
      ConstantRange &Joined = Given.find(K)->second;
      Joined = Joined.unionWith(Range);
    });

  for (auto &[K, S] : Summaries) {
    const ConstantRange &New = Given.at(K);
    if (New != S.State.Range && S.State.Range.contains(New)) {
      S.State.Range = New;
      markReadersStale(S);
    }
  }
  for (Function *F : Stale.takeVector())
    solve(*F);
}

static ConstantRange orFull(const ConstantRange &Range) {
  return Range.isEmptySet() ? ConstantRange::getFull(Range.getBitWidth())
                            : Range;
}

ConstantRange ProgramRanges::rangeOf(const Instruction &I) const {
  return orFull(Solved.find(functionOf(I))->second->rangeOf(&I));
}

ConstantRange ProgramRanges::rangeAt(const Use &U) const {
  return orFull(Solved.find(functionOf(*U.getUser()))->second->rangeAt(U));
}

bool ProgramRanges::isReached(const BasicBlock &Block) const {
  return Solved.find(functionOf(Block.front()))->second->isReached(&Block);
}

} // namespace biplanc
