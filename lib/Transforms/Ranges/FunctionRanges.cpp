//===- FunctionRanges.cpp - The ranges of one function's values -----------===//

#include "Transforms/Ranges/FunctionRanges.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace biplanc {

/// Shrinking could go on by 1 at a time, and every step of it is sound.
static constexpr unsigned MostShrinkings = 4;
/// How far back a guard is carried through arithmetic that came before it.
static constexpr unsigned MaxGuardDepth = 2;

FunctionRanges::FunctionRanges(Function &F)
    : F(F), Dominators(F), Loops(Dominators), Conditions(F, Dominators) {
  Dominators.updateDFSNumbers();
  auto Add = [&](const Value &V) {
    unsigned Width =
        isTracked(V.getType()) ? V.getType()->getIntegerBitWidth() : 1;
    IndexOf[&V] = Nodes.size();
    Nodes.push_back({&V, GrowingRange(ConstantRange::getEmpty(Width))});
  };
  for (const Argument &A : F.args())
    if (isTracked(A.getType()))
      Add(A);
  for (const BasicBlock *Block : ReversePostOrderTraversal(&F))
    for (const Instruction &I : *Block)
      if (isTracked(I.getType()) || I.isTerminator())
        Add(I);
  Stale.resize(Nodes.size());
  for (const Node &N : Nodes)
    if (const auto *Phi = dyn_cast<PHINode>(N.Subject))
      findDistinct(*Phi);
}

/// Where the arms of a state machine meet, most bring the variable unchanged.
void FunctionRanges::findDistinct(const PHINode &Phi) {
  SmallVector<const Use *> &Found = Distinct[&Phi];
  SmallDenseSet<std::tuple<const Value *, uint64_t, unsigned>> Seen;
  for (const Use &U : Phi.incoming_values()) {
    uint64_t Holding = 0;
    const Guard *First = Conditions.about(U).data();
    Conditions.forEachAt(
        U, U, [&](const Guard &G) { Holding |= uint64_t(1) << (&G - First); });
    // What bears on the operands of arithmetic may differ too.
    if (isa<BinaryOperator, CastInst>(U) ||
        Seen.insert({U, Holding, goesBack(Phi, U)}).second)
      Found.push_back(&U);
  }
}

SmallVector<const Use *> FunctionRanges::incomingOf(const PHINode &Phi) const {
  if (!Reached.lookup_or(Phi.getParent(), 1))
    return Distinct.at(&Phi);
  SmallVector<const Use *> Found;
  for (const Use &U : Phi.incoming_values())
    if (Taken.contains({Phi.getIncomingBlock(U), Phi.getParent()}))
      Found.push_back(&U);
  return Found;
}

ConstantRange FunctionRanges::rangeOf(const Value *V) {
  unsigned Width = V->getType()->getIntegerBitWidth();
  if (const auto *Known = dyn_cast<ConstantInt>(V))
    return Known->getValue();
  auto Found = IndexOf.find(V);
  if (Found == IndexOf.end())
    return ConstantRange(Width, /*isFullSet=*/!isa<PoisonValue>(V));
  Node &N = Nodes[Found->second];
  if (Reader)
    N.Readers.insert(*Reader);
  return N.State.Range;
}

ConstantRange FunctionRanges::allowedBy(const Guard &G) {
  ConstantRange Allowed =
      ConstantRange::makeAllowedICmpRegion(G.Predicate, rangeOf(G.Bound));
  if (G.Offset)
    Allowed = Allowed.subtract(G.Offset->getValue());
  if (G.Within) {
    // All three wrap alike, so no overflow has to be ruled out.
    bool IsFirst = G.Within->getOperand(0) == G.Subject;
    ConstantRange Other = rangeOf(G.Within->getOperand(IsFirst));
    Allowed = Allowed.intersectWith(rangeOf(G.Within));
    if (G.Within->getOpcode() == Instruction::Add)
      return Allowed.sub(Other);
    return IsFirst ? Allowed.add(Other) : Other.sub(Allowed);
  }
  unsigned Width = G.Subject->getType()->getIntegerBitWidth();
  unsigned Wide = Allowed.getBitWidth();
  if (Width == Wide)
    return Allowed;
  ConstantRange All = ConstantRange::getFull(Width);
  return Allowed
      .intersectWith(G.ExtendsSign ? All.signExtend(Wide)
                                   : All.zeroExtend(Wide))
      .truncate(Width);
}

ConstantRange FunctionRanges::rangeAt(const Value *V, const Use &U,
                                      unsigned Depth) {
  ConstantRange Range = rangeOf(V);
  if (isa<Constant>(V) || Range.isEmptySet())
    return Range;

  // LLVM moves arithmetic in front of the branch that bounds its operand.
  const auto *I = dyn_cast<Instruction>(V);
  if (I && Depth < MaxGuardDepth && isa<BinaryOperator, CastInst>(I) &&
      !Conditions.about(I->getOperand(0)).empty())
    Range = Range.intersectWith(evaluate(*I, [&](const Use &Operand) {
      return rangeAt(Operand.get(), U, Depth + 1);
    }));

  Conditions.forEachAt(V, U, [&](const Guard &G) {
    if (!isTracked(G.Bound->getType()))
      return;
    // Where the values left are two pieces, keep the hull that there is.
    if (ConstantRange Left = Range.intersectWith(allowedBy(G));
        Range.contains(Left))
      Range = Left;
  });
  return Range;
}

void FunctionRanges::addLikelyBounds(const Value *V, LikelyBounds &Bounds) {
  static constexpr size_t MostRelatives = 48;
  // These are the same variable at other places.
  SmallSetVector<const Value *, 16> Relatives;
  Relatives.insert(V);
  for (size_t Next = 0; Next < Relatives.size(); ++Next) {
    for (const Guard &G : Conditions.about(Relatives[Next])) {
      if (!isTracked(G.Bound->getType()))
        continue;
      ConstantRange Allowed = allowedBy(G);
      if (Allowed.isEmptySet() || Allowed.isFullSet())
        continue;
      for (const APInt &Edge : {Allowed.getLower(), Allowed.getUpper()})
        (CmpInst::isEquality(G.Predicate) ? Bounds.Exact : Bounds.Others)
            .append({(Edge - 1).getSExtValue(), Edge.getSExtValue()});
    }
    for (const User *By : Relatives[Next]->users())
      if (Relatives.size() < MostRelatives &&
          (isa<ZExtInst, SExtInst, PHINode>(By) ||
           match(By, m_Add(m_Value(), m_ConstantInt()))))
        Relatives.insert(By);
  }
}

void FunctionRanges::markStale(unsigned Index) {
  Stale.set(Index);
  FirstStale = std::min(FirstStale, Index);
}

void FunctionRanges::take(const BasicBlock *From, const BasicBlock *To) {
  if (!Taken.insert({From, To}).second)
    return;
  auto [Left, IsNew] = Reached.try_emplace(To);
  if (IsNew)
    Left->second = pred_size(To);
  Left->second -= count(successors(From), To);
  for (const Instruction &I : *To) {
    if (!IsNew && !isa<PHINode>(I))
      break;
    if (auto Found = IndexOf.find(&I); Found != IndexOf.end())
      markStale(Found->second);
  }
}

void FunctionRanges::followBranch(const Instruction &Terminator) {
  const BasicBlock *From = Terminator.getParent();
  const auto *Branch = dyn_cast<BranchInst>(&Terminator);
  if (Branch && Branch->isConditional()) {
    ConstantRange Condition = rangeAt(Branch->getOperandUse(0));
    for (bool Holds : {true, false})
      if (Condition.contains(APInt(1, Holds)))
        take(From, Branch->getSuccessor(Holds ? 0 : 1));
    return;
  }

  const auto *Switch = dyn_cast<SwitchInst>(&Terminator);
  if (!Switch || !isTracked(Switch->getCondition()->getType())) {
    for (const BasicBlock *To : successors(From))
      take(From, To);
    return;
  }
  ConstantRange Selector = rangeAt(Switch->getOperandUse(0));
  uint64_t Matched = 0;
  for (auto Case : Switch->cases()) {
    if (Selector.contains(Case.getCaseValue()->getValue())) {
      take(From, Case.getCaseSuccessor());
      ++Matched;
    }
  }
  if (Selector.isSizeLargerThan(Matched))
    take(From, Switch->getDefaultDest());
}

bool FunctionRanges::updatePhi(Node &N, const PHINode &Phi) {
  ConstantRange &Range = N.State.Range;
  ConstantRange Forward = ConstantRange::getEmpty(Range.getBitWidth());
  ConstantRange Backward = Forward;
  bool ClosesCycle = false;
  for (const Use *U : incomingOf(Phi)) {
    bool GoesBack = goesBack(Phi, *U);
    ConstantRange &Side = GoesBack ? Backward : Forward;
    Side = Side.unionWith(rangeAt(*U));
    ClosesCycle |= GoesBack;
  }

  ConstantRange Old = Range;
  if (IsShrinking) {
    if (ClosesCycle && N.Shrinkings == MostShrinkings)
      return false;
    ConstantRange New = Forward.unionWith(Backward);
    if (New = Old.intersectWith(New); Old.contains(New))
      Range = New;
    N.Shrinkings += Range != Old;
    return Range != Old;
  }

  // What enters a loop is the concern of the cycle that it comes from.
  Range = Range.unionWith(Forward);
  N.State.grow(Backward,
               [&](LikelyBounds &Bounds) { addLikelyBounds(&Phi, Bounds); });
  return Range != Old;
}

bool FunctionRanges::update(Node &N, Inputs RangeOfInput) {
  const auto *I = dyn_cast<Instruction>(N.Subject);
  if (I && !isReached(I->getParent()))
    return false;
  if (I && I->isTerminator())
    followBranch(*I);
  if (!isTracked(N.Subject->getType()))
    return false;
  if (const auto *Phi = dyn_cast_or_null<PHINode>(I))
    return updatePhi(N, *Phi);

  bool IsInput = !I || (isa<LoadInst, CallBase>(I) && !isa<IntrinsicInst>(I));
  ConstantRange New =
      IsInput ? RangeOfInput(*N.Subject)
              : evaluate(*I, [&](const Use &U) { return rangeAt(U); });
  return std::exchange(N.State.Range, New) != New;
}

/// Always taking the first stale node settles a loop before what follows it.
void FunctionRanges::settle(Inputs RangeOfInput) {
  for (int Next; (Next = Stale.find_first_in(FirstStale, Stale.size())) >= 0;) {
    Stale.reset(Next);
    Reader = FirstStale = Next;
    if (update(Nodes[Next], RangeOfInput))
      for (unsigned Other : Nodes[Next].Readers)
        markStale(Other);
  }
  Reader.reset();
}

void FunctionRanges::solve(Inputs RangeOfInput) {
  for (Node &N : Nodes) {
    N.State =
        GrowingRange(ConstantRange::getEmpty(N.State.Range.getBitWidth()));
    N.Readers.clear();
    N.Shrinkings = 0;
  }
  Taken.clear();
  Reached = {{&F.getEntryBlock(), 0}};

  for (bool Shrinking : {false, true}) {
    IsShrinking = Shrinking;
    for (auto [Index, N] : enumerate(Nodes))
      if (!Shrinking || isa<PHINode>(N.Subject))
        markStale(Index);
    settle(RangeOfInput);
  }

  // One bound may lead to another.
  bool Learnt = true;
  for (unsigned Round = 0; Learnt && Round < MostShrinkings; ++Round) {
    Learnt = false;
    TurnsOf.clear();
    for (Node &N : Nodes) {
      if (!boundByTurns(N))
        continue;
      Learnt = true;
      for (unsigned Other : N.Readers)
        markStale(Other);
      settle(RangeOfInput);
    }
  }
}

} // namespace biplanc
