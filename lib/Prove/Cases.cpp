//===- Cases.cpp - Trying each value of a small range ---------------------===//
//
// A range cannot say that `@pin < 6 or @pin > 9`. But where a failure depends
// on one number with few values, each can be followed back through the
// branches.
//
//===----------------------------------------------------------------------===//

#include "Prove/Steps.h"
#include "Transforms/Ranges/RangeAnalysis.h"
#include "llvm/Analysis/ConstantFolding.h"

using namespace llvm;

namespace biplanc::prove {

static constexpr unsigned MostValues = 256, MostBlocks = 32, MostDepth = 8;

static bool isArithmetic(const Value *V) {
  return isa<BinaryOperator, CastInst, ICmpInst, SelectInst>(V);
}

/// The first use of something that is neither a constant nor arithmetic.
static const Use *subjectOf(const Use &U, unsigned Depth = 0) {
  if (isa<Constant>(U) || Depth == MostDepth)
    return nullptr;
  if (!isArithmetic(U))
    return isTracked(U->getType()) ? &U : nullptr;
  for (const Use &Operand : cast<User>(U)->operands())
    if (const Use *Found = subjectOf(Operand, Depth + 1))
      return Found;
  return nullptr;
}

namespace {
/// Supposes that Subject is Known.
struct Case {
  const Value *Subject;
  Constant *Known;

  Constant *fold(Value *V, unsigned Depth = 0) const;
  bool mayTake(BasicBlock &From, const BasicBlock &To) const;
  bool mayReach(BasicBlock &Block) const;
};
} // namespace

Constant *Case::fold(Value *V, unsigned Depth) const {
  if (V == Subject || !isArithmetic(V) || Depth == MostDepth)
    return V == Subject ? Known : dyn_cast<ConstantInt>(V);
  auto *I = cast<Instruction>(V);
  SmallVector<Constant *, 3> Operands;
  for (Value *Operand : I->operand_values())
    if (!Operands.emplace_back(fold(Operand, Depth + 1)))
      return nullptr;
  return ConstantFoldInstOperands(I, Operands, I->getDataLayout());
}

bool Case::mayTake(BasicBlock &From, const BasicBlock &To) const {
  Instruction *Last = From.getTerminator();
  auto *Branch = dyn_cast<BranchInst>(Last);
  auto *Switch = dyn_cast<SwitchInst>(Last);
  auto *Chosen = Switch || (Branch && Branch->isConditional())
                     ? dyn_cast_or_null<ConstantInt>(fold(Last->getOperand(0)))
                     : nullptr;
  return !Chosen ||
         &To == (Switch ? Switch->findCaseValue(Chosen)->getCaseSuccessor()
                        : Branch->getSuccessor(Chosen->isZero()));
}

/// From where the subject gets its value.
bool Case::mayReach(BasicBlock &Block) const {
  const auto *Maker = dyn_cast<Instruction>(Subject);
  SmallSetVector<BasicBlock *, 16> Earlier;
  Earlier.insert(&Block);
  for (size_t Next = 0; Next < Earlier.size(); ++Next) {
    BasicBlock *To = Earlier[Next];
    if (Next == MostBlocks || To->isEntryBlock() ||
        (Maker && Maker->getParent() == To))
      return true;
    for (BasicBlock *From : predecessors(To))
      if (mayTake(*From, *To))
        Earlier.insert(From);
  }
  return false;
}

static bool isTakenInSomeCase(BasicBlock &From, const BasicBlock &To,
                              const ProgramRanges &Ranges) {
  Instruction *Last = From.getTerminator();
  const Use *Subject =
      isa<BranchInst, SwitchInst>(Last) && Last->getNumSuccessors() > 1
          ? subjectOf(Last->getOperandUse(0))
          : nullptr;
  if (!Subject)
    return true;
  ConstantRange Range = Ranges.rangeAt(*Subject);
  // The arm of a select may know more than holds at the branch.
  if (Range.isSizeLargerThan(MostValues) || isa<SelectInst>(Subject->getUser()))
    return true;
  APInt Value = Range.getLower();
  do {
    Case Supposed = {*Subject, ConstantInt::get(From.getContext(), Value)};
    if (Supposed.mayTake(From, To) && Supposed.mayReach(From))
      return true;
  } while (++Value != Range.getUpper());
  return false;
}

bool isReachedInSomeCase(BasicBlock &Block, const ProgramRanges &Ranges) {
  return Ranges.isReached(Block) &&
         (Block.isEntryBlock() ||
          any_of(predecessors(&Block), [&](BasicBlock *From) {
            return Ranges.isReached(*From) &&
                   isTakenInSomeCase(*From, Block, Ranges);
          }));
}

} // namespace biplanc::prove
