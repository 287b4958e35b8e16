//===- VariableWidths.cpp - How wide variables in registers are -----------===//
//
// Optimised code has no trace of such a variable. So a copy of the program
// hands each value that the variable has to a function of the variable's own,
// and the range analysis then tells what that function is given.
//
//===----------------------------------------------------------------------===//

#include "Backend/Stages.h"
#include "Transforms/Ranges/RangeAnalysis.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/Transforms/Utils/Cloning.h"

using namespace llvm;

namespace biplanc::backend {

static constexpr StringRef ProbePrefix = "probe.";

static void addProbe(GlobalVariable &G) {
  Function *Probe = Function::Create(
      FunctionType::get(Type::getVoidTy(G.getContext()), G.getValueType(),
                        false),
      Function::ExternalLinkage, ProbePrefix + G.getName(), *G.getParent());
  // It must not keep the optimiser from what it would otherwise do.
  Probe->setOnlyAccessesInaccessibleMemory();
  Probe->setDoesNotThrow();
  Probe->setWillReturn();
  Probe->addFnAttr(Attribute::NoCallback);
  // The reads show what has been stored through an `inout` parameter.
  for (User *Access : G.users()) {
    if (auto *Load = dyn_cast<LoadInst>(Access))
      IRBuilder<>(Load->getNextNode()).CreateCall(Probe, Load);
    else if (auto *Store = dyn_cast<StoreInst>(Access);
             Store && Store->getValueOperand()->getType() == G.getValueType())
      IRBuilder<>(Store).CreateCall(Probe, Store->getValueOperand());
  }
}

StringMap<unsigned> findVariableWidths(const Module &Whole,
                                       TargetMachine &Machine, OptLevel Level) {
  StringMap<unsigned> Widths;
  if (Level == OptLevel::O0 || Level == OptLevel::O1)
    return Widths;
  std::unique_ptr<Module> Copy = CloneModule(Whole);
  for (GlobalVariable &G : Copy->globals()) {
    if (G.getName().starts_with("var.")) {
      addProbe(G);
      Widths[G.getName()] = roundToType(0);
    }
  }
  simplify(*Copy, Machine, Level);

  ProgramRanges Ranges(*Copy);
  for (const Function &Probe : *Copy) {
    StringRef Symbol = Probe.getName();
    if (!Symbol.consume_front(ProbePrefix))
      continue;
    auto Values = ConstantRange::getEmpty(
        Probe.getArg(0)->getType()->getIntegerBitWidth());
    for (const User *U : Probe.users())
      if (const auto *Call = cast<CallInst>(U);
          Ranges.isReached(*Call->getParent()))
        Values = Values.unionWith(Ranges.rangeAt(Call->getArgOperandUse(0)));
    Widths[Symbol] = fitOf(Values).Bits;
  }
  return Widths;
}

} // namespace biplanc::backend
