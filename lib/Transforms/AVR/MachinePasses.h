//===- MachinePasses.h - Tidying the code of LLVM's AVR back end -*- C++ -*-==//
//
// That back end allocates registers in pairs and expands its 16-bit
// instructions last, so nothing after it looks at single bytes. These passes
// do.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_TRANSFORMS_AVR_MACHINEPASSES_H
#define BIPLANC_TRANSFORMS_AVR_MACHINEPASSES_H

namespace llvm {
class Function;
class MachineFunction;
class TargetPassConfig;
} // namespace llvm

namespace biplanc::avr {

class Instructions;

/// The first line of inline assembly in which every other is at most one word.
inline constexpr const char *ShortLinesHeading = "; one word a line";

/// Tells how many bytes of a function's frame were removed after it was
/// measured.
inline constexpr const char *DroppedSavesAttribute = "dropped-saves";

bool isHandler(const llvm::Function &F);

/// Has the code generator run the passes below, the remedies for its faults and
/// the verifier, each at its place.
void addMachinePasses(llvm::TargetPassConfig &Config, bool Optimises);

// Each is in the file of its name, and tells whether it changed anything.
bool foldFlagTests(llvm::MachineFunction &MF, const Instructions &Set);
bool propagateBytes(llvm::MachineFunction &MF, const Instructions &Set);
bool removeDeadBytes(llvm::MachineFunction &MF, const Instructions &Set);
bool shortenBranches(llvm::MachineFunction &MF, const Instructions &Set);

} // namespace biplanc::avr

#endif
