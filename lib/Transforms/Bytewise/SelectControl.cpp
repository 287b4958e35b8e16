//===- SelectControl.cpp - Blocks, branches and phis ----------------------===//

#include "Transforms/AVR/MachinePasses.h"
#include "Transforms/Bytewise/Selector.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/PatternMatch.h"
#include "llvm/MC/MCSubtargetInfo.h"
#include "llvm/Support/KnownBits.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace biplanc::bytewise {

Selector::Selector(Function &F, const Context &Known)
    : F(F), Layout(F.getDataLayout()), Known(Known), Dominators(F),
      Loops(Dominators), Likelihoods(F, Loops, nullptr, &Dominators),
      Frequencies(F, Likelihoods, Loops),
      B(C, Known.Chip.checkFeatures("+mul"), Known.SavesTime) {}

static bool isMadeOfBytes(Type *T) {
  if (T->isPointerTy())
    return T->getPointerAddressSpace() <= 1;
  if (T->isStructTy())
    return all_of(T->subtypes(), [](Type *Part) {
      return !Part->isStructTy() && isMadeOfBytes(Part);
    });
  return T->isIntegerTy(1) ||
         (T->isIntegerTy() && T->getIntegerBitWidth() % 8 == 0 &&
          T->getIntegerBitWidth() <= 64);
}

size_t Selector::sizeOf(Type *T) const {
  return T->isSized() ? Layout.getTypeStoreSize(T).getFixedValue() : 0;
}

Bytes Selector::refuse(const Twine &Reason, const Value &V) {
  if (Refusal.empty())
    Refusal = Reason.str();
  return Bytes(sizeOf(V), Byte::number(0));
}

/// Such a one is worked out where it is used, so that no flag has to be kept.
static bool isCondition(const Value *V) {
  return isa<ICmpInst>(V) ||
         (V->hasOneUse() && V->getType()->isIntegerTy(1) &&
          isa<Instruction>(V) &&
          (match(V, m_LogicalOp()) || match(V, m_Not(m_Value()))));
}

Bytes Selector::bytesOfPhi(const PHINode &Phi) {
  Bytes Found = B.fresh(sizeOf(Phi));
  if (!Phi.getType()->isIntegerTy() || Found.size() == 1)
    return Found;
  APInt Zeros = computeKnownBits(&Phi, Layout).Zero;
  for (auto [Position, Part] : enumerate(Found))
    if (Zeros.extractBits(8, 8 * Position).isAllOnes())
      Part = Byte::number(0);
  return Found;
}

Bytes Selector::bytesOf(const Value *V) {
  if (auto Found = Values.find(V); Found != Values.end())
    return Found->second;
  if (const auto *Phi = dyn_cast<PHINode>(V))
    return Values[V] = bytesOfPhi(*Phi);
  if (const auto *Object = dyn_cast<AllocaInst>(V))
    return addressInFrame(*Object, 0, Bytes(2, Byte::number(0)));
  if (isCondition(V))
    return B.choose(
        [&](Block *IfSo, Block *IfNot) { branchOn(V, IfSo, IfNot); }, 1,
        [] { return Bytes{Byte::number(1)}; },
        [] { return Bytes{Byte::number(0)}; });

  if (const auto *Number = dyn_cast<ConstantInt>(V))
    return bytesOfNumber(Number->getValue());
  if (isa<UndefValue, ConstantPointerNull>(V))
    return Bytes(sizeOf(*V), Byte::number(0));
  if (const auto *Symbol = dyn_cast<GlobalValue>(V);
      Symbol && !Symbol->isThreadLocal())
    return bytesOfAddress(Symbol, 0);
  if (isa<ConstantExpr>(V) && isMadeOfBytes(V->getType()) &&
      isMadeOfBytes(cast<User>(V)->getOperand(0)->getType()))
    return compute(*cast<Operator>(V));
  return refuse("an unusual constant", *V);
}

void Selector::branchOn(const Value *Condition, Block *IfSo, Block *IfNot) {
  const Value *Left = nullptr, *Right = nullptr;
  if (const auto *Fixed = dyn_cast<ConstantInt>(Condition))
    return B.jump(Fixed->isOne() ? IfSo : IfNot);
  // Working out an operand may take a branch of its own.
  BranchProbability Likelihood = std::exchange(B.Likelihood, {1, 2});
  auto Compare = [&](CmpInst::Predicate Order, const Value *Of, Bytes With) {
    Bytes Own = bytesOf(Of);
    B.Likelihood = Likelihood;
    B.compare(Order, Own, std::move(With), IfSo, IfNot);
  };
  if (!isCondition(Condition))
    return Compare(CmpInst::ICMP_NE, Condition, {Byte::number(0)});
  if (const auto *Order = dyn_cast<ICmpInst>(Condition))
    return Compare(Order->getPredicate(), Order->getOperand(0),
                   bytesOf(Order->getOperand(1)));
  if (match(Condition, m_Not(m_Value(Left)))) {
    B.Likelihood = Likelihood.getCompl();
    return branchOn(Left, IfNot, IfSo);
  }

  bool NeedsBoth =
      match(Condition, m_LogicalAnd(m_Value(Left), m_Value(Right)));
  if (!NeedsBoth)
    match(Condition, m_LogicalOr(m_Value(Left), m_Value(Right)));
  // Each side takes half of the blame.
  BranchProbability Early =
      (NeedsBoth ? Likelihood.getCompl() : Likelihood) / 2;
  Block *Second = B.createArm(0.75);
  B.Likelihood = NeedsBoth ? Early.getCompl() : Early;
  branchOn(Left, NeedsBoth ? Second : IfSo, NeedsBoth ? IfNot : Second);
  B.enter(Second);
  B.Likelihood = Likelihood;
  branchOn(Right, IfSo, IfNot);
}

using Case = std::pair<APInt, Block *>;

/// With no \p Default, one of the cases is sure to match.
static void search(Builder &B, const Bytes &Subject, ArrayRef<Case> Cases,
                   Block *Default) {
  static constexpr size_t MostInRow = 3;
  if (Cases.empty() || (Cases.size() == 1 && !Default))
    return B.jump(Default ? Default : Cases[0].second);
  size_t Middle = Cases.size() > MostInRow ? Cases.size() / 2 : 0;
  Bytes Pivot = bytesOfNumber(Cases[Middle].first);
  Block *Rest = B.createArm(float(Cases.size()) / float(Cases.size() + 1));
  B.Likelihood = BranchProbability(1, Cases.size() + 1);
  B.compare(CmpInst::ICMP_EQ, Subject, Pivot, Cases[Middle].second, Rest);
  B.enter(Rest);
  if (Middle) {
    Block *Below = B.createArm(), *Above = B.createArm();
    B.compare(CmpInst::ICMP_ULT, Subject, Pivot, Below, Above);
    B.enter(Below);
    search(B, Subject, Cases.take_front(Middle), Default);
    B.enter(Above);
  }
  search(B, Subject, Cases.drop_front(Middle + 1), Default);
}

void Selector::selectSwitch(const SwitchInst &Switch,
                            function_ref<Block *(const BasicBlock *)> Edge) {
  SmallVector<Case> Cases;
  for (auto Each : Switch.cases())
    Cases.emplace_back(Each.getCaseValue()->getValue(),
                       Edge(Each.getCaseSuccessor()));
  sort(Cases,
       [](const Case &L, const Case &R) { return L.first.ult(R.first); });
  bool IsComplete = Switch.defaultDestUnreachable() && !Cases.empty();
  Block *Default = IsComplete ? nullptr : Edge(Switch.getDefaultDest());
  search(B, bytesOf(Switch.getCondition()), Cases, Default);
}

void Selector::passPhis(const BasicBlock &From, const BasicBlock &To) {
  Bytes Targets, Sources;
  for (const PHINode &Phi : To.phis()) {
    const Value *Passed = Phi.getIncomingValueForBlock(&From);
    for (auto [Target, Source] : zip_equal(bytesOf(&Phi), bytesOf(Passed))) {
      Targets.push_back(Target.isVirtual() ? Target : Byte());
      Sources.push_back(!Target.isVirtual()       ? Byte()
                        : isa<UndefValue>(Passed) ? Byte{Byte::Undefined}
                                                  : Source);
    }
    // Each value starts a pair.
    Targets.resize(alignTo(Targets.size(), 2));
    Sources.resize(Targets.size());
  }
  B.assign(Targets, Sources);
  B.jump(Starts[&To]);
}

void Selector::selectTerminator(const Instruction &I) {
  const BasicBlock *From = I.getParent();
  float Frequency = B.Current->Frequency;
  MapVector<const BasicBlock *, Block *> Edges;
  auto Edge = [&](const BasicBlock *To) {
    if (To->phis().empty())
      return Starts[To];
    Block *&Own = Edges[To];
    BranchProbability Share = Likelihoods.getEdgeProbability(From, To);
    return Own ? Own
               : Own = B.createBlock(Frequency * float(Share.getNumerator()) /
                                     float(Share.getDenominator()));
  };

  const auto *Branch = dyn_cast<BranchInst>(&I);
  if (Branch && Branch->isUnconditional())
    return passPhis(*From, *Branch->getSuccessor(0));
  if (Branch) {
    Block *IfSo = Edge(Branch->getSuccessor(0));
    B.Likelihood = Likelihoods.getEdgeProbability(From, 0U);
    branchOn(Branch->getCondition(), IfSo, Edge(Branch->getSuccessor(1)));
  } else if (const auto *Switch = dyn_cast<SwitchInst>(&I)) {
    selectSwitch(*Switch, Edge);
  } else if (const auto *Return = dyn_cast<ReturnInst>(&I)) {
    selectReturn(*Return);
  } else if (!isa<UnreachableInst>(I)) {
    refuse(I.getOpcodeName(), I);
  }
  for (auto [To, Own] : Edges) {
    B.enter(Own);
    passPhis(*From, *To);
  }
}

void Selector::select(const Instruction &I) {
  B.Place = I.getDebugLoc();
  if (I.isTerminator())
    return selectTerminator(I);
  if (const auto *Order = dyn_cast<ICmpInst>(&I);
      Order && Order->isSigned() && I.getOperand(0)->getType()->isIntegerTy(1))
    refuse("the sign of a flag", I);
  // Nothing is ever reordered, so a fence is no work.
  if (isa<PHINode, AllocaInst, FenceInst>(I) || isCondition(&I) ||
      Values.contains(&I))
    return;
  if (const auto *Store = dyn_cast<StoreInst>(&I))
    return selectStore(*Store);
  Bytes Result;
  if (const auto *Load = dyn_cast<LoadInst>(&I))
    Result = selectLoad(*Load);
  else if (const auto *Call = dyn_cast<CallInst>(&I))
    Result = selectCall(*Call);
  else if (std::optional<Bytes> Sum = addInMemory(I))
    Result = *Sum;
  else
    Result = compute(cast<Operator>(I));
  Values[&I] = std::move(Result);
}

static bool hasOnlyBytes(const Instruction &I) {
  auto IsPlain = [](const Value *V) {
    Type *T = V->getType();
    return !T->isSized() || isMadeOfBytes(T);
  };
  return IsPlain(&I) && all_of(I.operand_values(), IsPlain);
}

Expected<Code> Selector::run() {
  ReversePostOrderTraversal Order(&F);
  DenseMap<const BasicBlock *, const BasicBlock *> BeforeLoops;
  DenseMap<const BasicBlock *, Block *> Ends;
  auto OnEntry = float(Frequencies.getEntryFreq().getFrequency());
  for (const BasicBlock *Each : Order) {
    Starts[Each] = B.createBlock(
        float(Frequencies.getBlockFreq(Each).getFrequency()) / OnEntry);
    if (!all_of(*Each, hasOnlyBytes))
      return createStringError("a type that is not a few bytes");
    if (const Loop *Own = Loops.getLoopFor(Each))
      BeforeLoops[Each] = Dominators[Own->getHeader()]->getIDom()->getBlock();
  }
  if (avr::isHandler(F))
    C.Saved = AnyRegister;
  else if (F.doesNotReturn())
    C.Saved = 0;

  B.enter(Starts[&F.front()]);
  layOutObjects();
  receiveArguments();
  for (const BasicBlock *Each : Order) {
    B.enter(Starts[Each]);
    B.Current->BeforeLoop = Ends.lookup(BeforeLoops.lookup(Each));
    for (const Instruction &I : *Each) {
      Ends[Each] = B.Current;
      if (!Refusal.empty())
        return createStringError(Refusal);
      select(I);
    }
  }
  if (!Refusal.empty())
    return createStringError(Refusal);
  return std::move(C);
}

Expected<Code> selectSteps(Function &F, const Context &Known) {
  if (!Known.Chip.checkFeatures("+movw,+lpmx,+addsubiw,+sram"))
    return createStringError("an old or reduced chip");
  if (F.hasFnAttribute(Attribute::Naked) || F.isVarArg() || F.hasOptNone() ||
      F.callsFunctionThatReturnsTwice() || F.hasStackProtectorFnAttr())
    return createStringError("an unusual frame");
  return Selector(F, Known).run();
}

} // namespace biplanc::bytewise
