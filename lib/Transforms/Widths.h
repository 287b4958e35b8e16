//===- Widths.h - The width at which to do each operation -------*- C++ -*-===//

#ifndef BIPLANC_TRANSFORMS_WIDTHS_H
#define BIPLANC_TRANSFORMS_WIDTHS_H

#include "Transforms/Ranges/RangeAnalysis.h"

namespace biplanc {

/// How to compute one instruction, from the low bits of its operands.
struct Width {
  /// Of the operands and, except for a comparison, of the result.
  unsigned Bits = 0;
  /// Whether the operands are to be taken as signed, where that matters.
  bool SignedOperands = false;
  /// The result's range. If that is wider than Bits, no user reads the rest.
  Fit Result = {};
  /// The ranges of the first two operands.
  std::array<Fit, 2> Operands = {};
  /// Of an ordering that only equal operands fail, such as a loop's test. LLVM
  /// can rewrite a test for equality in terms of any other counter.
  bool TestsInequality = false;
};

/// A short factor or count makes for cheaper code even in a wide operation.
inline bool isReadAtOwnWidth(const llvm::Use &U) {
  const auto *I = llvm::cast<llvm::Instruction>(U.getUser());
  return I->getOpcode() == llvm::Instruction::Mul ||
         (I->isShift() && U.getOperandNo() == 1);
}

/// An operation can be narrow for two reasons: its values are small, or only
/// the low bits of its result are used and those do not depend on the others.
/// Instructions that are left out have to stay as they are.
llvm::MapVector<llvm::Instruction *, Width>
chooseWidths(llvm::Function &F, const ProgramRanges &Ranges);

} // namespace biplanc

#endif
