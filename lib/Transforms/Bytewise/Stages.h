//===- Stages.h - The stages of the bytewise code generator -----*- C++ -*-===//

#ifndef BIPLANC_TRANSFORMS_BYTEWISE_STAGES_H
#define BIPLANC_TRANSFORMS_BYTEWISE_STAGES_H

#include "Transforms/Bytewise/Code.h"

namespace biplanc::bytewise {

/// What is known of a function that has been compiled.
struct Callee {
  /// What it writes, of the registers that it need not save.
  Units Clobbers = CallClobbered;
  /// The bytes of its arguments that it reads.
  Units Reads = AnyRegister;
};

struct Context {
  const llvm::MCSubtargetInfo &Chip;
  /// Whether a cycle is worth a word of flash.
  bool SavesTime;
  llvm::DenseMap<const llvm::Function *, Callee> Callees{};
};

/// Fails, with the reason, for a function that is left to LLVM.
llvm::Expected<Code> selectSteps(llvm::Function &F, const Context &Known);

/// Drops unreached blocks, unread bytes and repeated comparisons, and finds
/// each block's number and predecessors.
void prune(Code &C);

/// Moves a load past a branch, where only one side reads it.
void sinkLoads(Code &C);

/// Makes one virtual byte of those that a copy joins, where they never overlap.
void coalesce(Code &C);

/// Gives a virtual byte to each constant that a loop needs in a register.
void hoistConstants(Code &C);

/// Gives the register or slot of each virtual byte, or else its constant.
std::vector<Byte> assignPlaces(Code &C);

/// Leaves steps that have registers only, each one that the instruction takes.
/// Fails where assembly wants more than there are.
llvm::Expected<Code> rewrite(Code &C, llvm::ArrayRef<Byte> Places);

/// Saves the jump round an arm that only sets a few registers.
void hoistArms(Code &C);

/// Fills an empty function, whose prologue is still to be written.
void emit(const Code &C, llvm::MachineFunction &MF,
          const avr::Instructions &Set);

} // namespace biplanc::bytewise

#endif
