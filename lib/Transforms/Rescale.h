//===- Rescale.h - Addresses into arrays whose elements shrink --*- C++ -*-===//

#ifndef BIPLANC_TRANSFORMS_RESCALE_H
#define BIPLANC_TRANSFORMS_RESCALE_H

#include "Transforms/Ranges/RangeAnalysis.h"

namespace biplanc {

class Rescaler {
public:
  /// Asks \p Ranges all that it needs, so the module may then change.
  Rescaler(const Pool &P, const ProgramRanges &Ranges);

  bool isPossible() const;
  /// Has each address count the same elements, which are now of \p Narrow.
  void rescale(llvm::Type *Narrow);

private:
  /// The steps that lead to a pointer from one that is no offset or cast.
  struct Chain {
    llvm::Value *Root;
    llvm::SmallVector<llvm::GEPOperator *> Steps;
  };
  static Chain chainTo(llvm::Value *End);

  bool isExact(const Chain &C) const;
  llvm::Instruction *flatten(llvm::Instruction &End) const;

  const Pool &P;
  /// Whether a signed offset could not span one of its objects.
  bool IsLarge = false;
  /// The steps with an index that are known to be short.
  llvm::DenseSet<const llvm::Value *> Short;
};

} // namespace biplanc

#endif
