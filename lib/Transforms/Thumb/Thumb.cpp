//===- Thumb.cpp - Steps for the Cortex-M0 in the code generator ----------===//

#include "Transforms/Thumb/Thumb.h"
#include "Transforms/Steps.h"
#include "llvm/CodeGen/Passes.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace biplanc::thumb {

/// LLVM hides a constant behind a cast so as to make it only once. With eight
/// registers it is then spilled, and costs more than making it again.
static bool revealConstants(Function &F) {
  bool Changed = false;
  for (Instruction &I : make_early_inc_range(instructions(F))) {
    if (!isa<BitCastInst>(I) || !isa<ConstantInt>(I.getOperand(0)) ||
        I.getType() != I.getOperand(0)->getType())
      continue;
    I.replaceAllUsesWith(I.getOperand(0));
    I.eraseFromParent();
    Changed = true;
  }
  return Changed;
}

void addMachinePasses(TargetPassConfig &Config) {
  Config.insertPass(passNamed("codegenprepare"),
                    onIR([](Function &F) { return revealConstants(F); }));
  // The frame is laid out next.
  Config.insertPass(&FixupStatepointCallerSavedID,
                    onMachineCode([](MachineFunction &MF) {
                      return spillToHighRegisters(MF);
                    }));
}

} // namespace biplanc::thumb
