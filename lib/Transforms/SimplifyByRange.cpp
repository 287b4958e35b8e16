//===- SimplifyByRange.cpp - Removing what ranges show is not needed ------===//
//
// Folds the checks that cannot fail, drops masks and remainders that change
// nothing, and makes signed operations unsigned. What it finds about wrapping
// it leaves in flags, for LLVM's own passes to build on.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Passes.h"
#include "Transforms/Ranges/RangeAnalysis.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace biplanc {

using Edit = std::function<void()>;

static Edit replaceWithOperand(Instruction &I, unsigned Position) {
  return [&I, Position] { I.replaceAllUsesWith(I.getOperand(Position)); };
}

static Edit changeOpcode(BinaryOperator &I, Instruction::BinaryOps Opcode) {
  return [&I, Opcode] {
    I.replaceAllUsesWith(BinaryOperator::CreateWithCopiedFlags(
        Opcode, I.getOperand(0), I.getOperand(1), &I, I.getName(),
        I.getIterator()));
  };
}

static Edit addWrapFlags(BinaryOperator &I, const ConstantRange &Left,
                         const ConstantRange &Right) {
  auto Never = [&](unsigned Kind) {
    return ConstantRange::makeGuaranteedNoWrapRegion(I.getOpcode(), Right, Kind)
        .contains(Left);
  };
  bool Signed =
      I.hasNoSignedWrap() || Never(OverflowingBinaryOperator::NoSignedWrap);
  bool Unsigned =
      I.hasNoUnsignedWrap() || Never(OverflowingBinaryOperator::NoUnsignedWrap);
  if (Signed == I.hasNoSignedWrap() && Unsigned == I.hasNoUnsignedWrap())
    return {};
  return [&I, Signed, Unsigned] {
    I.setHasNoSignedWrap(Signed);
    I.setHasNoUnsignedWrap(Unsigned);
  };
}

static Edit simplifyBinary(BinaryOperator &I, const ConstantRange &Left,
                           const ConstantRange &Right) {
  bool NotNegative = Left.isAllNonNegative() && Right.isAllNonNegative();
  switch (I.getOpcode()) {
  case Instruction::Add:
  case Instruction::Sub:
  case Instruction::Mul:
  case Instruction::Shl:
    return addWrapFlags(I, Left, Right);
  case Instruction::And:
    if (const APInt *Mask = Right.getSingleElement();
        Mask && Mask->countr_one() >= Left.getActiveBits())
      return replaceWithOperand(I, 0);
    return {};
  case Instruction::AShr:
    return Left.isAllNonNegative() ? changeOpcode(I, Instruction::LShr)
                                   : Edit();
  case Instruction::SDiv:
    return NotNegative ? changeOpcode(I, Instruction::UDiv) : Edit();
  case Instruction::SRem:
    if (!NotNegative)
      return {};
    return Left.icmp(CmpInst::ICMP_ULT, Right)
               ? replaceWithOperand(I, 0)
               : changeOpcode(I, Instruction::URem);
  case Instruction::URem:
    return Left.icmp(CmpInst::ICMP_ULT, Right) ? replaceWithOperand(I, 0)
                                               : Edit();
  default:
    return {};
  }
}

static Edit removeDeadCases(SwitchInst &Switch, const ConstantRange &Selector) {
  auto IsLive = [Selector](const auto &Case) {
    return Selector.contains(Case.getCaseValue()->getValue());
  };
  auto Live = static_cast<size_t>(count_if(Switch.cases(), IsLive));
  bool NeedsDefault = !Live || Selector.isSizeLargerThan(Live);
  if (NeedsDefault && Live == Switch.getNumCases())
    return {};
  return [&Switch, IsLive, NeedsDefault] {
    BasicBlock *Block = Switch.getParent();
    for (auto Case = Switch.case_begin(); Case != Switch.case_end();) {
      if (IsLive(*Case)) {
        ++Case;
        continue;
      }
      Case->getCaseSuccessor()->removePredecessor(Block, true);
      Case = Switch.removeCase(Case);
    }
    if (NeedsDefault)
      return;
    Switch.getDefaultDest()->removePredecessor(Block, true);
    Switch.setDefaultDest(Switch.case_begin()->getCaseSuccessor());
    Switch.removeCase(Switch.case_begin());
  };
}

static Edit simplify(Instruction &I, const ProgramRanges &Ranges) {
  if (!I.getNumOperands() || !isTracked(I.getOperand(0)->getType()))
    return {};
  auto Operand = [&](unsigned N) { return Ranges.rangeAt(I.getOperandUse(N)); };

  if (auto *Binary = dyn_cast<BinaryOperator>(&I))
    return simplifyBinary(*Binary, Operand(0), Operand(1));
  if (auto *Switch = dyn_cast<SwitchInst>(&I))
    return removeDeadCases(*Switch, Operand(0));
  if (auto *Choice = dyn_cast<MinMaxIntrinsic>(&I)) {
    auto Wins = CmpInst::getNonStrictPredicate(Choice->getPredicate());
    for (unsigned Side : {0, 1})
      if (Operand(Side).icmp(Wins, Operand(1 - Side)))
        return replaceWithOperand(I, Side);
  }
  if (auto *Compare = dyn_cast<ICmpInst>(&I); Compare && Compare->isSigned() &&
                                              Operand(0).isAllNonNegative() &&
                                              Operand(1).isAllNonNegative())
    return [Compare] {
      Compare->setPredicate(Compare->getUnsignedPredicate());
      Compare->setSameSign();
    };
  if (isa<SExtInst>(I) && Operand(0).isAllNonNegative())
    return [&I] {
      I.replaceAllUsesWith(IRBuilder<>(&I).CreateZExt(
          I.getOperand(0), I.getType(), I.getName(), /*IsNonNeg=*/true));
    };
  return {};
}

/// A loop's bounds are assumed for the analysis, which will need them again.
static bool onlyFeedsAssumptions(const Instruction &I) {
  return all_of(I.users(), IsaPred<AssumeInst>);
}

PreservedAnalyses SimplifyByRangePass::run(Module &M,
                                           ModuleAnalysisManager &Analyses) {
  const ProgramRanges &Ranges = Analyses.getResult<RangeAnalysis>(M);
  std::vector<Edit> Edits;
  for (Function &F : M) {
    for (Instruction &I : instructions(F)) {
      if (!Ranges.isReached(*I.getParent()) ||
          (onlyFeedsAssumptions(I) && !I.isTerminator()))
        continue;
      std::optional<ConstantRange> Range;
      if (isTracked(I.getType()))
        Range = Ranges.rangeOf(I);
      if (Range && Range->isSingleElement())
        Edits.emplace_back([&I, Value = Range->getLower()] {
          I.replaceAllUsesWith(ConstantInt::get(I.getType(), Value));
        });
      else if (Edit Found = simplify(I, Ranges))
        Edits.push_back(std::move(Found));
    }
  }
  for (const Edit &Apply : Edits)
    Apply();
  return preservedUnless(!Edits.empty());
}

} // namespace biplanc
