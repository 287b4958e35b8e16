//===- Reach.h - The calls during which an access can happen ----*- C++ -*-===//

#ifndef BIPLANC_TRANSFORMS_RANGES_REACH_H
#define BIPLANC_TRANSFORMS_RANGES_REACH_H

#include "Transforms/Ranges/CallTargets.h"

namespace biplanc {

class Reach {
public:
  using Calls = llvm::DenseSet<const llvm::Instruction *>;

  Reach(llvm::Module &M, const CallTargets &Targets);
  /// Gives nothing if an interrupt's handler in C can make one of the accesses,
  /// at any time. BIPLAN's own such variables are volatile.
  std::optional<Calls>
  callsMaking(llvm::ArrayRef<llvm::Instruction *> Accesses) const;

private:
  const CallTargets &Targets;
  llvm::DenseMap<const llvm::Function *,
                 llvm::SmallVector<const llvm::Instruction *>>
      CallsOf;
  /// Where code that the module does not show may run, and call back.
  llvm::SmallVector<const llvm::Instruction *> UnknownCalls;
  /// The functions that such code can go back into, with a `longjmp`.
  llvm::SmallPtrSet<const llvm::Function *, 2> Resumable;
};

} // namespace biplanc

#endif
