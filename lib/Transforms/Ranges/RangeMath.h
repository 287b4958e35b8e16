//===- RangeMath.h - Operations on ranges of integers -----------*- C++ -*-===//

#ifndef BIPLANC_TRANSFORMS_RANGEMATH_H
#define BIPLANC_TRANSFORMS_RANGEMATH_H

#include "llvm/IR/ConstantRange.h"
#include "llvm/IR/Instruction.h"

namespace biplanc {

using llvm::ConstantRange;

/// Whether the analysis follows values of this type.
bool isTracked(const llvm::Type *Type);

/// The range of an instruction whose result depends on its operands alone, or
/// the full range for any other.
ConstantRange
evaluate(const llvm::Instruction &I,
         llvm::function_ref<ConstantRange(const llvm::Use &)> RangeOf);

struct LikelyBounds {
  /// A test for equality bounds only a range that has not jumped past it.
  llvm::SmallVector<int64_t> Exact;
  llvm::SmallVector<int64_t> Others;
};

/// A range that grows in few steps, so that the analysis of a cycle ends.
class GrowingRange {
public:
  explicit GrowingRange(ConstantRange First) : Range(std::move(First)) {}

  /// Includes \p More, and tells whether that changed the range. After a few
  /// changes, a bound that moves jumps to the nearest of the \p Likely ones, or
  /// of those of the integer types.
  bool grow(const ConstantRange &More,
            llvm::function_ref<void(LikelyBounds &)> Likely);

  bool hasJumped() const { return Changes > ExactChanges; }

  ConstantRange Range;

private:
  static constexpr unsigned ExactChanges = 3;
  unsigned Changes = 0;
};

/// The sums of up to \p Count numbers from \p Step.
ConstantRange sumsOf(const ConstantRange &Step, uint64_t Count);

/// The narrowest of the integer types that holds a range.
struct Fit {
  unsigned Bits;
  bool IsSigned;
};
Fit fitOf(const ConstantRange &Range);
/// Rounds up to 8, 16, 32 or 64.
unsigned roundToType(unsigned Bits);

} // namespace biplanc

#endif
