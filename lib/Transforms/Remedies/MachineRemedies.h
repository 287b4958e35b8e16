//===- MachineRemedies.h - Mending LLVM 22's AVR machine code ---*- C++ -*-===//
//
// Each tells whether it changed anything. AVR/MachinePasses.cpp has their
// places in the code generator.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_TRANSFORMS_REMEDIES_MACHINEREMEDIES_H
#define BIPLANC_TRANSFORMS_REMEDIES_MACHINEREMEDIES_H

#include "Transforms/AVR/Instructions.h"

namespace biplanc::avr {

// These two take IR, after the last of LLVM's passes over it.

// Products.cpp
bool writeProducts(llvm::Function &F);

// SureComparisons.cpp
bool foldSureComparisons(llvm::Function &F);

// WideComparisons.cpp
bool shieldWideComparisons(llvm::Function &F);

// Carries.cpp
bool repairCarries(llvm::MachineFunction &MF, const Instructions &Set);
bool repairTwinOperands(llvm::MachineFunction &MF, const Instructions &Set);

// Constraints.cpp
bool declareClobbers(llvm::MachineFunction &MF, const Instructions &Set);
bool copyZeroRegister(llvm::MachineFunction &MF, const Instructions &Set);
bool fenceFixedRegisters(llvm::MachineFunction &MF, const Instructions &Set);
bool removeFences(llvm::MachineFunction &MF, const Instructions &Set);
bool alignAssemblyPairs(llvm::MachineFunction &MF, const Instructions &Set);

// Frames.cpp
bool repairCallFrames(llvm::MachineFunction &MF, const Instructions &Set);
bool repairStackArguments(llvm::MachineFunction &MF, const Instructions &Set);
bool shieldFrameAddresses(llvm::MachineFunction &MF, const Instructions &Set);

// FarAccesses.cpp
bool hideFrameIndexes(llvm::MachineFunction &MF, const Instructions &Set);
bool resolveFrameIndexes(llvm::MachineFunction &MF, const Instructions &Set);
bool reachFarBytes(llvm::MachineFunction &MF, const Instructions &Set);

// LongJumps.cpp
bool lengthenJumps(llvm::MachineFunction &MF, const Instructions &Set);

} // namespace biplanc::avr

#endif
