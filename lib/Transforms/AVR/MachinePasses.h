//===- MachinePasses.h - Tidying the code of LLVM's AVR back end -*- C++ -*-==//
//
// That back end allocates registers in pairs and expands its 16-bit
// instructions last, so nothing after it looks at single bytes. These passes
// do.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_TRANSFORMS_AVR_MACHINEPASSES_H
#define BIPLANC_TRANSFORMS_AVR_MACHINEPASSES_H

#include <vector>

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

/// Names, with commas, what a function calls that neither its IR nor its
/// relocations show.
inline constexpr const char *AddedCallsAttribute = "added-calls";

/// A module has this flag, with the address, if it can choose what comes first
/// in RAM.
inline constexpr const char *RAMStartFlag = "ram-start";

// The symbols that lib/Transforms/Shrink adds.
inline constexpr const char *OutlinedPrefix = "outlined.";
inline constexpr const char *MainFrameName = "frame.main";

struct Settings {
  /// Without this, the rest have no effect.
  bool Optimises = true;
  /// Spends cycles to save flash.
  bool SavesRoom = false;
  /// Whether the code will be linked by runtime/avr/link.ld.
  bool KnowsLayout = false;
  /// Whether the image will have no C in it, besides the runtime's.
  bool IsAlone = false;
  /// The handler of each slot, or null, if the vector table is yet to be made.
  std::vector<const llvm::Function *> Vectors = {};
};

/// The registers of C's callers, as Units, beyond which a function's callers
/// have been told that it changes none.
inline constexpr const char *ClobbersAttribute = "clobbers";

bool isHandler(const llvm::Function &F);

/// Has the code generator run the passes below, the remedies for its faults and
/// the verifier, each at its place.
void addMachinePasses(llvm::TargetPassConfig &Config, const Settings &Wanted);

// Each is in the file of its name, and tells whether it changed anything.
bool skipInstructions(llvm::MachineFunction &MF, const Instructions &Set);
bool foldFlagTests(llvm::MachineFunction &MF, const Instructions &Set);
bool propagateBytes(llvm::MachineFunction &MF, const Instructions &Set);
bool removeDeadBytes(llvm::MachineFunction &MF, const Instructions &Set);
bool shortenBranches(llvm::MachineFunction &MF, const Instructions &Set);

} // namespace biplanc::avr

#endif
