//===- Guards.cpp - What branches and assumptions say about values --------===//

#include "Transforms/Ranges/Guards.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace biplanc {

// These keep a query's cost fixed, however large the function.
static constexpr unsigned MaxConditionDepth = 6;
static constexpr size_t MaxGuardsOfValue = 48;
static_assert(MaxGuardsOfValue <= 64, "a word has a bit for each");

Guards::Guards(const Function &F, const DominatorTree &Dominators)
    : Dominators(Dominators) {
  for (const Instruction &I : instructions(F)) {
    Guard Where = {};
    if (isa<AssumeInst>(I)) {
      Where.After = &I;
      addCondition(I.getOperand(0), true, Where);
    } else if (isa<SelectInst>(I)) {
      for (bool Holds : {true, false}) {
        Where.Arm = &I.getOperandUse(Holds ? 1 : 2);
        addCondition(I.getOperand(0), Holds, Where);
      }
    } else if (I.isTerminator()) {
      addBranch(I);
    }
  }
}

void Guards::addBranch(const Instruction &Terminator) {
  auto Edge = [&](const BasicBlock *To) {
    Guard Where = {};
    Where.From = Terminator.getParent();
    Where.To = To;
    Where.CoversTarget =
        Dominators.dominates(BasicBlockEdge(Where.From, To), To);
    return Where;
  };
  const auto *Branch = dyn_cast<BranchInst>(&Terminator);
  if (Branch && Branch->isConditional() &&
      Branch->getSuccessor(0) != Branch->getSuccessor(1)) {
    addCondition(Branch->getCondition(), true, Edge(Branch->getSuccessor(0)));
    addCondition(Branch->getCondition(), false, Edge(Branch->getSuccessor(1)));
  }

  const auto *Switch = dyn_cast<SwitchInst>(&Terminator);
  if (!Switch || Switch->getNumCases() > MaxGuardsOfValue / 4)
    return;
  for (auto Case : Switch->cases()) {
    auto AddCase = [&](const BasicBlock *To, CmpInst::Predicate Predicate) {
      if (count(successors(Switch), To) != 1)
        return;
      Guard G = Edge(To);
      G.Subject = Switch->getCondition();
      G.Predicate = Predicate;
      G.Bound = Case.getCaseValue();
      addComparison(G);
    };
    AddCase(Case.getCaseSuccessor(), CmpInst::ICMP_EQ);
    AddCase(Switch->getDefaultDest(), CmpInst::ICMP_NE);
  }
}

void Guards::addCondition(const Value *Condition, bool Holds, Guard Where,
                          unsigned Depth) {
  const Value *Left = nullptr;
  const Value *Right = nullptr;
  if (Depth == MaxConditionDepth)
    return;
  if (match(Condition, m_Not(m_Value(Left))))
    return addCondition(Left, !Holds, Where, Depth + 1);
  if (Holds ? match(Condition, m_LogicalAnd(m_Value(Left), m_Value(Right)))
            : match(Condition, m_LogicalOr(m_Value(Left), m_Value(Right)))) {
    addCondition(Left, Holds, Where, Depth + 1);
    return addCondition(Right, Holds, Where, Depth + 1);
  }

  const auto *Compare = dyn_cast<ICmpInst>(Condition);
  if (!Compare || !Compare->getOperand(0)->getType()->isIntegerTy())
    return;
  Where.Predicate =
      Holds ? Compare->getPredicate() : Compare->getInversePredicate();
  for (unsigned Side : {0, 1}) {
    Where.Subject = Compare->getOperand(Side);
    Where.Bound = Compare->getOperand(1 - Side);
    addComparison(Where);
    Where.Predicate = CmpInst::getSwappedPredicate(Where.Predicate);
  }
}

/// Also adds what follows for the value that the subject is made from.
void Guards::addComparison(Guard G) {
  auto Add = [&] {
    if (isa<Constant>(G.Subject))
      return;
    if (auto &Known = BySubject[G.Subject]; Known.size() < MaxGuardsOfValue)
      Known.push_back(G);
  };
  Add();
  const auto *Sum = dyn_cast<BinaryOperator>(G.Subject);
  if (Sum && match(Sum, m_Add(m_Value(), m_ConstantInt()))) {
    G.Subject = Sum->getOperand(0);
    G.Offset = cast<ConstantInt>(Sum->getOperand(1));
    Add();
  }
  if (match(G.Subject, m_Sub(m_Value(), m_Value())) ||
      match(G.Subject, m_Add(m_Value(), m_Unless(m_Constant())))) {
    G.Within = cast<BinaryOperator>(G.Subject);
    for (const Value *Operand : G.Within->operand_values()) {
      G.Subject = Operand;
      Add();
    }
  } else if (isa<ZExtInst, SExtInst>(G.Subject)) {
    G.ExtendsSign = isa<SExtInst>(G.Subject);
    G.Subject = cast<CastInst>(G.Subject)->getOperand(0);
    Add();
  }
}

ArrayRef<Guard> Guards::about(const Value *V) const {
  auto Found = BySubject.find(V);
  return Found == BySubject.end() ? ArrayRef<Guard>() : Found->second;
}

bool Guards::holdsAt(const Guard &G, const Use &U) const {
  const auto *By = cast<Instruction>(U.getUser());
  if (G.Arm)
    return G.Arm == &U;

  // A phi reads its operand at the end of the block that it comes from.
  const BasicBlock *Block = By->getParent();
  if (const auto *Phi = dyn_cast<PHINode>(By)) {
    const BasicBlock *From = Phi->getIncomingBlock(U);
    if (G.From == From && G.To == Block)
      return true;
    Block = From;
    By = From->getTerminator();
  }
  if (!G.After)
    return G.CoversTarget && Dominators.dominates(G.To, Block);
  if (G.After->getParent() == Block)
    return G.After->comesBefore(By);
  return Dominators.dominates(G.After->getParent(), Block);
}

void Guards::forEachAt(const Value *V, const Use &U,
                       function_ref<void(const Guard &)> Visit) const {
  for (const Guard &G : about(V))
    if (holdsAt(G, U))
      Visit(G);
}

} // namespace biplanc
