//===- NarrowSignatures.cpp - Passing numbers in their smallest type ------===//
//
// On AVR each byte of an argument or result takes a register, and an
// instruction at every call. This pass gives each the smallest type that holds
// its values.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Passes.h"
#include "Transforms/Ranges/RangeAnalysis.h"
#include "llvm/ADT/SmallVectorExtras.h"
#include "llvm/IR/IRBuilder.h"

using namespace llvm;

namespace biplanc {

namespace {
/// How a value is passed.
struct Slot {
  Type *Narrow;
  bool IsSigned = false;
};

struct Signature {
  Slot Result;
  SmallVector<Slot> Parameters = {};

  FunctionType *type() const {
    return FunctionType::get(
        Result.Narrow,
        map_to_vector(Parameters, [](Slot S) { return S.Narrow; }), false);
  }
};
} // namespace

/// One that serves every member of the family.
static Signature findSignature(const CallFamily &Family,
                               const ProgramRanges &Ranges) {
  auto SlotFor = [&](Type *Wide, auto RangeIn) -> Slot {
    if (!isTracked(Wide))
      return {Wide};
    auto Range = ConstantRange::getEmpty(Wide->getIntegerBitWidth());
    for (const Function *F : Family.Members)
      Range = Range.unionWith(RangeIn(*F));
    Fit Values = fitOf(Range);
    return {IntegerType::get(Wide->getContext(), Values.Bits), Values.IsSigned};
  };

  const Function &First = *Family.Members.front();
  Signature Found = {SlotFor(First.getReturnType(), [&](const Function &F) {
    return Ranges.resultOf(F);
  })};
  for (const Argument &A : First.args())
    Found.Parameters.push_back(SlotFor(A.getType(), [&](const Function &F) {
      return Ranges.passedFor(*F.getArg(A.getArgNo()));
    }));
  return Found;
}

/// Those of a value whose type changes would no longer apply.
static AttributeList keptAttributes(AttributeList Attributes, FunctionType *Old,
                                    FunctionType *New) {
  LLVMContext &Context = Old->getContext();
  if (Old->getReturnType() != New->getReturnType())
    Attributes =
        Attributes.removeAttributesAtIndex(Context, AttributeList::ReturnIndex);
  for (unsigned N : seq(Old->getNumParams()))
    Attributes =
        Old->getParamType(N) == New->getParamType(N)
            ? Attributes.removeParamAttribute(Context, N, Attribute::Returned)
            : Attributes.removeParamAttributes(Context, N);
  return Attributes;
}

static Value *convert(IRBuilder<> &B, Value *V, Type *To, bool IsSigned) {
  return V->getType() == To ? V : B.CreateIntCast(V, To, IsSigned);
}

static void rewriteCall(CallInst &Call, const Signature &S) {
  IRBuilder<> B(&Call);
  SmallVector<Value *> Arguments;
  for (auto [Passed, To] : zip_equal(Call.args(), S.Parameters))
    Arguments.push_back(convert(B, Passed, To.Narrow, To.IsSigned));
  CallInst *New = B.CreateCall(S.type(), Call.getCalledOperand(), Arguments);
  New->setCallingConv(Call.getCallingConv());
  New->setAttributes(
      keptAttributes(Call.getAttributes(), Call.getFunctionType(), S.type()));
  New->takeName(&Call);
  Call.replaceAllUsesWith(convert(B, New, Call.getType(), S.Result.IsSigned));
  Call.eraseFromParent();
}

static void rewriteFunction(Function &Old, const Signature &S) {
  Function *New =
      Function::Create(S.type(), Old.getLinkage(), Old.getAddressSpace());
  Old.getParent()->getFunctionList().insert(Old.getIterator(), New);
  New->copyAttributesFrom(&Old);
  New->setAttributes(
      keptAttributes(Old.getAttributes(), Old.getFunctionType(), S.type()));
  New->copyMetadata(&Old, 0);
  New->takeName(&Old);
  New->splice(New->begin(), &Old);

  IRBuilder<> B(&*New->front().getFirstNonPHIOrDbgOrAlloca());
  for (auto [From, To, How] :
       zip_equal(Old.args(), New->args(), S.Parameters)) {
    To.takeName(&From);
    From.replaceAllUsesWith(convert(B, &To, From.getType(), How.IsSigned));
  }
  for (BasicBlock &Block : *New) {
    auto *Return = dyn_cast<ReturnInst>(Block.getTerminator());
    if (!Return || !Return->getReturnValue())
      continue;
    B.SetInsertPoint(Return);
    Return->setOperand(
        0, convert(B, Return->getReturnValue(), S.Result.Narrow, false));
  }
  Old.replaceAllUsesWith(New);
}

PreservedAnalyses NarrowSignaturesPass::run(Module &M,
                                            ModuleAnalysisManager &Analyses) {
  const ProgramRanges &Ranges = Analyses.getResult<RangeAnalysis>(M);
  auto &OfFunctions =
      Analyses.getResult<FunctionAnalysisManagerModuleProxy>(M).getManager();
  SmallVector<Function *> Replaced;
  for (const CallFamily &Family : Ranges.Targets.families()) {
    Signature S = findSignature(Family, Ranges);
    if (S.type() == Family.Members.front()->getFunctionType())
      continue;
    for (CallInst *Call : Family.Calls)
      rewriteCall(*Call, S);
    for (Function *F : Family.Members)
      rewriteFunction(*Replaced.emplace_back(F), S);
  }
  for (Function *F : Replaced) {
    OfFunctions.clear(*F, "");
    F->eraseFromParent();
  }
  return preservedUnless(!Replaced.empty());
}

} // namespace biplanc
