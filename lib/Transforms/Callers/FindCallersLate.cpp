//===- FindCallersLate.cpp - A caller's line, at no cost until it is used -===//

#include "Basic/SourceMap.h"
#include "Transforms/Callers/Callers.h"
#include "Transforms/Passes.h"
#include "llvm/IR/AttributeMask.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InlineAsm.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/Local.h"

using namespace llvm;

namespace biplanc {

static Argument *siteParameterOf(Function &F) {
  for (Argument &A : F.args())
    if (F.getAttributes().hasParamAttr(A.getArgNo(), site::Attribute))
      return &A;
  return nullptr;
}

/// It is the last argument, if there is one.
static Use *siteArgumentOf(Instruction &I) {
  auto *Call = dyn_cast<CallInst>(&I);
  if (!Call || Call->arg_empty())
    return nullptr;
  Function *Callee = Call->getCalledFunction();
  bool Passes = Callee ? siteParameterOf(*Callee) != nullptr
                       : Call->getAttributes().hasParamAttr(
                             Call->arg_size() - 1, site::Attribute);
  return Passes ? &Call->getArgOperandUse(Call->arg_size() - 1) : nullptr;
}

/// The instructions that make \p V of \p Site and constants, the last first.
static std::optional<SmallVector<Instruction *>> stepsFrom(Argument *Site,
                                                           Value *V) {
  SmallVector<Instruction *> Steps;
  while (isa<CastInst>(V) || (isa<BinaryOperator>(V) &&
                              isa<Constant>(cast<User>(V)->getOperand(1))))
    V = Steps.emplace_back(cast<Instruction>(V))->getOperand(0);
  return V == Site ? std::optional(Steps) : std::nullopt;
}

static void mark(CallInst &Call, uint32_t Value) {
  IRBuilder<> B(Call.getNextNode());
  B.SetCurrentDebugLocation(Call.getDebugLoc());
  auto *Type = FunctionType::get(B.getVoidTy(), B.getInt32Ty(), false);
  B.CreateCall(InlineAsm::get(Type, CallMark, "n", /*hasSideEffects=*/true),
               B.getInt32(Value))
      ->setDoesNotThrow();
}

/// Has \p Fault look the site up. The mask tells the range analysis its width.
static void lookUpAt(CallInst &Fault, Argument *Site, Function &Finder,
                     uint32_t Mask) {
  IRBuilder<> B(&Fault);
  Value *Found = nullptr;
  for (Use &Operand : Fault.args()) {
    auto Steps = stepsFrom(Site, Operand);
    if (!Steps)
      continue;
    if (!Found)
      Found = B.CreateAnd(B.CreateCall(&Finder, B.CreateStackSave()), Mask);
    Value *Made = Found;
    for (const Instruction *Step : reverse(*Steps)) {
      Instruction *Copy = B.Insert(Step->clone());
      Copy->setOperand(0, std::exchange(Made, Copy));
    }
    Value *Old = Operand;
    Operand = Made;
    RecursivelyDeleteTriviallyDeadInstructions(Old);
  }
}

static bool isFault(const Instruction &I) {
  return isa<CallInst>(I) && isa<UnreachableInst>(I.getNextNode());
}

/// Whether the table can say all that \p Passed does.
static bool canBeMarked(const Use *Passed) {
  const Argument *Own =
      siteParameterOf(*cast<CallInst>(Passed->getUser())->getFunction());
  return isa<UndefValue>(*Passed) ||
         (Own ? *Passed == Own : isa<ConstantInt>(*Passed));
}

static void findCallersLate(Module &M, Function &Finder) {
  SmallVector<Use *> Passed;
  SmallVector<Argument *> Taken;
  uint32_t Mask = 0;
  for (Function &F : M) {
    if (Argument *Site = siteParameterOf(F))
      Taken.push_back(Site);
    for (Instruction &I : instructions(F))
      if (Use *Site = siteArgumentOf(I))
        Passed.push_back(Site);
  }
  // A function that never returns may not keep its return address.
  if (!all_of(Passed, canBeMarked) || any_of(Taken, [](const Argument *Site) {
        return Site->getParent()->doesNotReturn();
      }))
    return;
  for (const Use *Site : Passed)
    if (const auto *Known = dyn_cast<ConstantInt>(Site))
      Mask |= Known->getZExtValue();

  for (Argument *Site : Taken) {
    SmallVector<CallInst *> Faults;
    for (Instruction &I : instructions(*Site->getParent()))
      if (isFault(I) && !siteArgumentOf(I))
        Faults.push_back(cast<CallInst>(&I));
    for (CallInst *Fault : Faults)
      lookUpAt(*Fault, Site, Finder, Mask);
  }
  // Some use may be left, and then the arguments have to stay as well.
  bool AreWanted = any_of(Taken, [&](Argument *Site) {
    return any_of(Site->uses(), [](Use &U) {
      return siteArgumentOf(*cast<Instruction>(U.getUser())) != &U;
    });
  });
  if (!Finder.use_empty())
    for (Argument *Site : Taken)
      Site->getParent()->addFnAttr(MarksFrame);
  for (Use *Site : Passed) {
    auto &Call = *cast<CallInst>(Site->getUser());
    // A call that cannot fail may yet be deleted, and would leave its mark.
    if (const auto *Known = dyn_cast<ConstantInt>(*Site);
        Known && !Finder.use_empty() && Call.mayHaveSideEffects())
      mark(Call, Known->getZExtValue());
    if (!AreWanted) {
      Call.removeParamAttrs(Site->getOperandNo(),
                            AttributeFuncs::getUBImplyingAttributes());
      *Site = PoisonValue::get(Site->get()->getType());
    }
  }
}

PreservedAnalyses FindCallersLatePass::run(Module &M, ModuleAnalysisManager &) {
  Function *Finder = M.getFunction(CallerFinder);
  if (!Finder)
    return PreservedAnalyses::all();
  findCallersLate(M, *Finder);
  if (Finder->use_empty())
    Finder->setLinkage(GlobalValue::InternalLinkage);
  else
    addCallTable(M);
  return PreservedAnalyses::none();
}

} // namespace biplanc
