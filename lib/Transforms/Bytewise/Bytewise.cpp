//===- Bytewise.cpp - Placing the generator among LLVM's passes -----------===//
//
// The whole module is compiled first, callees before their callers. Each
// function then goes through LLVM's selector and allocator as one empty block,
// and gets its code just before the prologue is written.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Bytewise/Bytewise.h"
#include "Transforms/AVR/MachinePasses.h"
#include "Transforms/Bytewise/Stages.h"
#include "Transforms/Steps.h"
#include "Transforms/Testing.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/CallGraph.h"
#include "llvm/CodeGen/MachineFrameInfo.h"
#include "llvm/CodeGen/Passes.h"
#include "llvm/CodeGen/TargetPassConfig.h"
#include "llvm/IR/Module.h"
#include "llvm/Target/TargetMachine.h"

using namespace llvm;

namespace biplanc::bytewise {

static Expected<Code> compile(Function &F, const Context &Known) {
  Expected<Code> Selected = selectSteps(F, Known);
  if (!Selected)
    return Selected;
  prune(*Selected);
  sinkLoads(*Selected);
  coalesce(*Selected);
  if (Known.SavesTime)
    hoistConstants(*Selected);
  Expected<Code> Final = rewrite(*Selected, assignPlaces(*Selected));
  if (Final)
    hoistArms(*Final);
  return Final;
}

using Compiled = DenseMap<const Function *, Code>;

static Compiled compileAll(Module &M, Context Known) {
  CallGraph Calls(M);
  SetVector<Function *> Order;
  for (CallGraphNode *Node : post_order(&Calls))
    Order.insert(Node->getFunction());
  Order.insert_range(make_pointer_range(M));

  Compiled Results;
  for (Function *F : Order) {
    if (!F || F->isDeclaration())
      continue;
    Expected<Code> Made = compile(*F, Known);
    if (!Made) {
      std::string Reason = toString(Made.takeError());
      if (listsRefusals())
        errs() << F->getName() << " is left to LLVM: " << Reason << '\n';
      continue;
    }
    if (F->hasExactDefinition()) {
      Callee &Summary = Known.Callees[F];
      Summary.Reads = Made->Received;
      // Reaching far into a frame may take any register that is free.
      if (!Made->hasFrame())
        Summary.Clobbers &= Made->Changed;
      F->addFnAttr(avr::ClobbersAttribute, std::to_string(Summary.Clobbers));
    }
    Results.try_emplace(F, std::move(*Made));
  }
  return Results;
}

/// LLVM decides just after selection whether there is a frame.
static void passSelectorBy(const Code &C, MachineFunction &MF) {
  MF.getProperties().setSelected();
  MF.push_back(MF.CreateMachineBasicBlock(&MF.getFunction().front()));
  if (C.hasFrame())
    MF.getFrameInfo().CreateStackObject(
        std::max(1U, C.ArgumentBytes + C.Slots + C.ObjectBytes), Align(),
        /*isSpillSlot=*/false);
}

void addPasses(TargetPassConfig &Config, bool SavesTime) {
  auto Results = std::make_shared<Compiled>();
  auto OnCompiled = [Results](auto Run) {
    return onMachineCode([Results, Run](MachineFunction &MF) {
      auto Found = Results->find(&MF.getFunction());
      if (Found != Results->end())
        Run(Found->second, MF);
      return Found != Results->end();
    });
  };
  const MCSubtargetInfo &Chip =
      *Config.getTM<TargetMachine>().getMCSubtargetInfo();
  // Loops have their pointers by then, and nothing has been shaped for LLVM.
  Config.insertPass(&GCLoweringID,
                    onModule([Results, &Chip, SavesTime](Module &M) {
                      *Results = compileAll(M, {Chip, SavesTime});
                      return true;
                    }));
  Config.insertPass(&GCLoweringID,
                    OnCompiled([](const Code &C, MachineFunction &MF) {
                      passSelectorBy(C, MF);
                    }));
  Config.insertPass(&ShrinkWrapID,
                    OnCompiled([](const Code &C, MachineFunction &MF) {
                      emit(C, MF, avr::Instructions(MF.getSubtarget()));
                    }));
  // The prologue's writer has found none, since they are part of the frame.
  Config.insertPass(&ExpandPostRAPseudosID,
                    OnCompiled([](const Code &C, MachineFunction &MF) {
                      MF.getFrameInfo().setMaxCallFrameSize(C.ArgumentBytes);
                    }));
}

} // namespace biplanc::bytewise
