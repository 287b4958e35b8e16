//===- Verify.h - Checking the final AVR machine code -----------*- C++ -*-===//
//
// These run in every build. They do not look inside inline assembly.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_TRANSFORMS_AVR_VERIFY_H
#define BIPLANC_TRANSFORMS_AVR_VERIFY_H

#include "Transforms/AVR/Instructions.h"
#include "llvm/ADT/BitVector.h"
#include "llvm/IR/Function.h"

namespace biplanc::avr {

/// Comes before the pseudo-instructions are expanded, and adds no code.
bool markUndefinedHalves(llvm::MachineFunction &MF, const Instructions &Set);

bool verifyOperands(llvm::MachineFunction &MF, const Instructions &Set);
bool verifyDefinitions(llvm::MachineFunction &MF, const Instructions &Set);
/// That it changes no more registers than its callers were told.
bool verifyClobbers(llvm::MachineFunction &MF, const Instructions &Set);

/// Fails the build.
inline void refuse(const llvm::MachineInstr &MI, llvm::StringRef Fault) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  MI.print(OS, /*IsStandalone=*/true, /*SkipOpers=*/false,
           /*SkipDebugLoc=*/true, /*AddNewLine=*/false);
  const llvm::Function &F = MI.getMF()->getFunction();
  F.getContext().emitError("internal error: the machine code of '" +
                           F.getName() + "' would be wrong, as " + Fault +
                           "; please report this, and try another -O level\n"
                           "  at: " +
                           Text);
}

/// The blocks, by number, at whose end r1 surely holds 0. It does not between
/// products, nor in a handler that has had no use for it.
llvm::BitVector endsWithZeroInR1(const llvm::MachineFunction &MF,
                                 const Instructions &Set);

} // namespace biplanc::avr

#endif
