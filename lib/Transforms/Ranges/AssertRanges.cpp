//===- AssertRanges.cpp - Having a program check the range analysis -------===//
//
// A value that LLVM has computed ahead of its guard may be poison, and so lie
// anywhere. So leaving a range is treated as poison is: it taints what is
// computed from it, and traps once a tainted value decides anything.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Passes.h"
#include "Transforms/Ranges/RangeAnalysis.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/IR/IRBuilder.h"

using namespace llvm;

namespace biplanc {

namespace {
class Asserter {
public:
  Asserter(const ProgramRanges &Ranges, Function &Trap)
      : Ranges(Ranges), Trap(Trap), B(Trap.getContext()) {}

  void run(Function &F);

private:
  Value *taintIfOutside(Value *Taint, Value *V, const ConstantRange &Range);
  Value *taintAt(const Use &U);
  Value *taintFromOperands(Instruction &I);
  void visit(Instruction &I);
  Value *either(Value *A, Value *Other) {
    if (A == B.getFalse() || Other == B.getFalse())
      return A == B.getFalse() ? Other : A;
    return B.CreateOr(A, Other);
  }

  const ProgramRanges &Ranges;
  Function &Trap;
  IRBuilder<> B;
  DenseMap<const Value *, Value *> Taints;
};
} // namespace

Value *Asserter::taintIfOutside(Value *Taint, Value *V,
                                const ConstantRange &Range) {
  if (Range.isFullSet() || Range.isEmptySet())
    return Taint;
  return either(Taint,
                B.CreateICmpUGE(B.CreateSub(V, B.getInt(Range.getLower())),
                                B.getInt(Range.getUpper() - Range.getLower())));
}

Value *Asserter::taintAt(const Use &U) {
  Value *Taint = Taints.lookup_or(U.get(), B.getFalse());
  if (!isTracked(U->getType()) || isa<Constant>(U.get()))
    return Taint;
  const auto *Source = dyn_cast<Instruction>(U.get());
  ConstantRange Guarded = Ranges.rangeAt(U);
  if (Source && Guarded == Ranges.rangeOf(*Source))
    return Taint;
  return taintIfOutside(Taint, U.get(), Guarded);
}

Value *Asserter::taintFromOperands(Instruction &I) {
  if (auto *Choice = dyn_cast<SelectInst>(&I);
      Choice && Choice->getCondition()->getType()->isIntegerTy()) {
    Value *IfTrue = taintAt(I.getOperandUse(1));
    Value *IfFalse = taintAt(I.getOperandUse(2));
    return either(taintAt(I.getOperandUse(0)),
                  IfTrue == IfFalse ? IfTrue
                                    : B.CreateSelect(Choice->getCondition(),
                                                     IfTrue, IfFalse));
  }
  Value *Taint = B.getFalse();
  for (const Use &U : I.operands())
    Taint = either(Taint, taintAt(U));
  return Taint;
}

void Asserter::visit(Instruction &I) {
  // LLVM freezes only what it has computed ahead, where any value will do.
  if (isa<FreezeInst>(I))
    return;
  B.SetInsertPoint(&I);
  if (isa<PHINode>(I)) {
    Taints[&I] = B.CreatePHI(B.getInt1Ty(), I.getNumOperands());
    return;
  }
  Value *Taint = taintFromOperands(I);
  if (Taint != B.getFalse() && (I.isTerminator() || I.mayReadOrWriteMemory() ||
                                I.mayHaveSideEffects() || I.isIntDivRem()))
    B.CreateCall(&Trap, std::exchange(Taint, B.getFalse()));
  if (isTracked(I.getType()) && !I.isTerminator()) {
    B.SetInsertPoint(I.getNextNode());
    Taint = taintIfOutside(Taint, &I, Ranges.rangeOf(I));
  }
  Taints[&I] = Taint;
}

void Asserter::run(Function &F) {
  SmallVector<Instruction *> Reached;
  SmallVector<BasicBlock *> Unreached;
  for (BasicBlock *Block : ReversePostOrderTraversal(&F))
    if (Ranges.isReached(*Block))
      append_range(Reached, make_pointer_range(*Block));
    else
      Unreached.push_back(Block);
  for (BasicBlock *Block : Unreached) {
    B.SetInsertPoint(Block->getFirstInsertionPt());
    B.CreateCall(&Trap, B.getTrue());
  }

  for (Instruction *I : Reached)
    visit(*I);
  for (Instruction *I : Reached) {
    auto *Phi = dyn_cast<PHINode>(I);
    if (!Phi)
      continue;
    auto *Taint = cast<PHINode>(Taints[Phi]);
    for (const Use &U : Phi->incoming_values()) {
      BasicBlock *From = Phi->getIncomingBlock(U);
      B.SetInsertPoint(From->getTerminator());
      Value *Incoming = B.getFalse();
      if (Taint->getBasicBlockIndex(From) >= 0)
        Incoming = Taint->getIncomingValueForBlock(From);
      else if (Ranges.isReached(*From) && !isa<UndefValue>(U.get()))
        Incoming =
            isTracked(Phi->getType())
                ? taintIfOutside(taintAt(U), U.get(), Ranges.rangeOf(*Phi))
                : taintAt(U);
      Taint->addIncoming(Incoming, From);
    }
  }
}

static Function &createTrap(Module &M) {
  IRBuilder<> B(M.getContext());
  Function *Trap =
      Function::Create(FunctionType::get(B.getVoidTy(), B.getInt1Ty(), false),
                       Function::InternalLinkage, "trap.if.out.of.range", M);
  Trap->addFnAttr(Attribute::NoInline);
  Trap->setDoesNotThrow();
  auto NewBlock = [&] { return BasicBlock::Create(M.getContext(), "", Trap); };
  B.SetInsertPoint(NewBlock());
  BranchInst *Test = B.CreateCondBr(Trap->getArg(0), NewBlock(), NewBlock());
  B.SetInsertPoint(Test->getSuccessor(0));
  B.CreateIntrinsic(Intrinsic::trap, {});
  B.CreateUnreachable();
  B.SetInsertPoint(Test->getSuccessor(1));
  B.CreateRetVoid();
  return *Trap;
}

PreservedAnalyses AssertRangesPass::run(Module &M,
                                        ModuleAnalysisManager &Analyses) {
  const ProgramRanges &Ranges = Analyses.getResult<RangeAnalysis>(M);
  Function &Trap = createTrap(M);
  for (Function &F : M)
    if (!F.isDeclaration() && &F != &Trap &&
        !F.hasFnAttribute(Attribute::Naked))
      Asserter(Ranges, Trap).run(F);
  return PreservedAnalyses::none();
}

} // namespace biplanc
