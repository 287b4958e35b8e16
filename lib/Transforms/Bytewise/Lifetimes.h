//===- Lifetimes.h - Where each virtual byte is wanted ----------*- C++ -*-===//

#ifndef BIPLANC_TRANSFORMS_BYTEWISE_LIFETIMES_H
#define BIPLANC_TRANSFORMS_BYTEWISE_LIFETIMES_H

#include "Transforms/Bytewise/Code.h"

namespace biplanc::bytewise {

/// Of points in the order of the blocks. A step reads at an even point, and
/// writes at the next. The end is left out.
struct Span {
  unsigned Start, End;
};

/// In order, and not touching.
using Lifetime = llvm::SmallVector<Span, 2>;

bool overlap(const Lifetime &A, const Lifetime &B);
Lifetime merged(const Lifetime &A, const Lifetime &B);

struct Lifetimes {
  explicit Lifetimes(Code &C);

  unsigned pointOf(const Block &Holder, const Step &S) const {
    return Starts[Holder.Number] + 2 * (&S - Holder.Steps.data());
  }

  /// By virtual byte.
  std::vector<Lifetime> Of;
  // By block. There is one start more, for the end of the last.
  std::vector<unsigned> Starts;
  std::vector<llvm::SmallVector<unsigned, 0>> LiveAtEnd;
};

} // namespace biplanc::bytewise

#endif
