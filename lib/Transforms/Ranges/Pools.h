//===- Pools.h - Memory whose every access is known -------------*- C++ -*-===//

#ifndef BIPLANC_TRANSFORMS_POOLS_H
#define BIPLANC_TRANSFORMS_POOLS_H

#include "Transforms/Ranges/CallTargets.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Operator.h"

namespace biplanc {

/// Variables and arrays of one integer type that are reached only by whole
/// elements, by the instructions listed here. Those that one pointer can point
/// to, as an array parameter does, are in one pool.
struct Pool {
  llvm::IntegerType *ElementTy = nullptr;
  /// Globals and allocas.
  llvm::SmallVector<llvm::Value *, 1> Objects;
  /// Every value that points into them.
  llvm::SmallVector<llvm::Value *> Pointers;
  llvm::SmallVector<llvm::LoadInst *> Loads;
  llvm::SmallVector<llvm::StoreInst *> Stores;
  /// These store zeros.
  llvm::SmallVector<llvm::MemSetInst *, 1> Clears;
  /// Whether each pointer is a fixed object plus offsets.
  bool IsDirect = true;
};

std::vector<Pool> findPools(llvm::Module &M, const CallTargets &Targets);

/// Readies the pool for a change of layout: drops what attributes claim about
/// it, and gives every offset into it and cast of it, each now an instruction.
llvm::SmallVector<llvm::Instruction *> forgetLayout(const Pool &P);

} // namespace biplanc

#endif
