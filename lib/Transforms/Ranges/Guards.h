//===- Guards.h - What branches and assumptions say about values -*- C++ -*-==//

#ifndef BIPLANC_TRANSFORMS_GUARDS_H
#define BIPLANC_TRANSFORMS_GUARDS_H

#include "llvm/IR/Dominators.h"
#include "llvm/IR/Instructions.h"

namespace biplanc {

/// States that `Subject + Offset Predicate Bound` holds. If the subject is
/// narrower than the bound, it is extended first. With \c Within, that sum or
/// difference, of which the subject is an operand, stands in its place.
struct Guard {
  const llvm::Value *Subject;
  llvm::CmpInst::Predicate Predicate;
  const llvm::Value *Bound;
  const llvm::ConstantInt *Offset = nullptr;
  bool ExtendsSign = false;
  const llvm::BinaryOperator *Within = nullptr;

  // Where it holds: after an assumption, in the arm of a select, or on an edge.
  const llvm::Instruction *After = nullptr;
  const llvm::Use *Arm = nullptr;
  const llvm::BasicBlock *From = nullptr;
  const llvm::BasicBlock *To = nullptr;
  /// Whether all that \c To dominates comes by the edge.
  bool CoversTarget = false;
};

/// The guards of one function, found by their subject.
class Guards {
public:
  Guards(const llvm::Function &F, const llvm::DominatorTree &Dominators);

  llvm::ArrayRef<Guard> about(const llvm::Value *V) const;
  /// Calls \p Visit for each guard of \p V that holds at \p U.
  void forEachAt(const llvm::Value *V, const llvm::Use &U,
                 llvm::function_ref<void(const Guard &)> Visit) const;

private:
  void addBranch(const llvm::Instruction &Terminator);
  void addCondition(const llvm::Value *Condition, bool Holds, Guard Where,
                    unsigned Depth = 0);
  void addComparison(Guard G);
  bool holdsAt(const Guard &G, const llvm::Use &U) const;

  const llvm::DominatorTree &Dominators;
  llvm::DenseMap<const llvm::Value *, llvm::SmallVector<Guard, 2>> BySubject;
};

} // namespace biplanc

#endif
