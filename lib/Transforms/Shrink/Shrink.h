//===- Shrink.h - Smaller AVR code, from a view of all of it ----*- C++ -*-===//
//
// These steps follow the code generator's own, once every function has had
// them. Only outlining costs cycles.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_TRANSFORMS_SHRINK_SHRINK_H
#define BIPLANC_TRANSFORMS_SHRINK_SHRINK_H

#include "Transforms/AVR/Instructions.h"
#include "Transforms/AVR/MachinePasses.h"
#include "llvm/CodeGen/MachineModuleInfo.h"
#include "llvm/IR/Module.h"

namespace biplanc::avr {

// The functions of runtime/avr/start.c.
inline constexpr llvm::StringLiteral ResetName = "hal_reset";
inline constexpr llvm::StringLiteral StartName = "hal_start";

/// The machine code of a module.
class Program {
public:
  Program(llvm::Module &M, llvm::MachineModuleInfo &Code,
          const llvm::TargetSubtargetInfo &Chip, const Settings &Wanted);

  /// In the module's order.
  llvm::SmallVector<llvm::MachineFunction *> functions() const;
  /// Null for a function that the module does not define.
  llvm::MachineFunction *named(llvm::StringRef Name) const;
  /// The function of this module that \p Operand names, if any.
  llvm::MachineFunction *namedBy(const llvm::MachineOperand &Operand) const;
  /// Adds one that has a single, empty block.
  llvm::MachineFunction &addFunction(const llvm::Twine &Name);

  bool isDirectCall(const llvm::MachineInstr &MI) const {
    return MI.getOpcode() == Call.Opcode || MI.getOpcode() == Rcall.Opcode;
  }
  // These reach the whole of the flash.
  const llvm::MCInstrDesc &call() const { return Set.HasJmp ? Call : Rcall; }
  const llvm::MCInstrDesc &jump() const {
    return Set.description(Set.HasJmp ? Op::Jmp : Op::Rjmp);
  }

  /// In bytes. That of assembly with directives is a guess.
  int64_t sizeOf(const llvm::MachineInstr &MI) const;

  llvm::Module &M;
  const Settings &Wanted;
  const Instructions Set;
  const llvm::MCInstrDesc &Call, &Rcall, &Ret;

private:
  llvm::MachineModuleInfo &Code;
};

inline bool isNaked(const llvm::MachineFunction &MF) {
  return MF.getFunction().hasFnAttribute(llvm::Attribute::Naked);
}

/// The text of inline assembly, and none for any other instruction.
inline llvm::StringRef assemblyOf(const llvm::MachineInstr &MI) {
  return MI.isInlineAsm() ? MI.getOperand(0).getSymbolName() : "";
}

/// Of a call or a jump to a function.
llvm::StringRef nameOfTarget(const llvm::MachineInstr &MI);

/// Appends a copy of an instruction of any function, with no line.
llvm::MachineInstr &appendCopy(llvm::MachineBasicBlock &Block,
                               const llvm::MachineInstr &MI);

/// Tells the stack's bound that the frame is so much smaller than was measured.
void noteSmallerFrame(llvm::MachineFunction &MF, uint64_t Bytes);

// Each is in the file of its name. shrink() runs them in this order.
void dropUnusedSaves(llvm::MachineFunction &MF, const Program &P);
void gatherVariables(Program &P);
void jumpToLastCalls(llvm::MachineFunction &MF, const Program &P);
void outlineSequences(Program &P);
void fillVectorTable(Program &P);
void shortenCalls(Program &P);

bool shrink(llvm::Module &M, llvm::MachineModuleInfo &Code,
            const Settings &Wanted);

} // namespace biplanc::avr

#endif
