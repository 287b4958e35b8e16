//===- CallTargets.h - Who calls whom ---------------------------*- C++ -*-===//

#ifndef BIPLANC_TRANSFORMS_CALLTARGETS_H
#define BIPLANC_TRANSFORMS_CALLTARGETS_H

#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"
#include <deque>

namespace biplanc {

/// Functions of one type, with every call of them: one function, or those of a
/// constant table that is only ever called through. Since no other code can
/// reach them, their arguments can be worked out and their type changed.
struct CallFamily {
  llvm::SmallVector<llvm::Function *, 1> Members;
  llvm::SmallVector<llvm::CallInst *> Calls;
};

class CallTargets {
public:
  explicit CallTargets(llvm::Module &M);

  const std::deque<CallFamily> &families() const { return Families; }
  /// Null if unknown code can call \p F.
  const CallFamily *familyOf(const llvm::Function *F) const {
    return FamilyOf.lookup(F);
  }
  /// Empty if the callee may be code that is not in the module.
  llvm::ArrayRef<llvm::Function *> calleesOf(const llvm::CallBase &Call) const;

private:
  void addFamily(llvm::ArrayRef<llvm::Function *> Members,
                 llvm::GlobalVariable *Table);

  std::deque<CallFamily> Families;
  llvm::DenseMap<const llvm::Function *, const CallFamily *> FamilyOf;
  llvm::DenseMap<const llvm::Value *, llvm::SmallVector<llvm::Function *, 1>>
      TargetsOf;
};

} // namespace biplanc

#endif
