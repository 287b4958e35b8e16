//===- Thumb.h - Steps for the Cortex-M0 in the code generator --*- C++ -*-===//

#ifndef BIPLANC_TRANSFORMS_THUMB_THUMB_H
#define BIPLANC_TRANSFORMS_THUMB_THUMB_H

namespace llvm {
class MachineFunction;
class TargetPassConfig;
} // namespace llvm

namespace biplanc::thumb {

void addMachinePasses(llvm::TargetPassConfig &Config);

bool spillToHighRegisters(llvm::MachineFunction &MF);

} // namespace biplanc::thumb

#endif
