//===- DebugInfo.h - DWARF for lines and variables --------------*- C++ -*-===//
//
// gdb is told that the program is C, so names lose their sigils: `print total`.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_CODEGEN_DEBUGINFO_H
#define BIPLANC_CODEGEN_DEBUGINFO_H

#include "Basic/Options.h"
#include "Sema/Program.h"
#include "llvm/IR/DIBuilder.h"

namespace biplanc::codegen {

class DebugInfo {
public:
  DebugInfo(llvm::Module &M, const SourceManager &Sources, const Options &Opts,
            unsigned StringSize);

  llvm::DILocalScope *describeFunction(const sema::Function &F,
                                       llvm::Function &Fn);
  llvm::DILocalScope *describeBlock(SourceLoc Loc, llvm::DILocalScope *Outer);
  void describeGlobal(const sema::Variable &V, llvm::Value *Address);
  /// Where a local is, in its function's frame.
  struct Slots {
    /// Holds the variable or, if it is indirect, its address.
    llvm::Value *Own;
    bool IsIndirect = false;
    /// Holds the number of elements at that address.
    llvm::Value *Count = nullptr;
  };
  /// \p Position counts parameters from 1, and is 0 for a local.
  void describeLocal(const sema::Variable &V, unsigned Position, Slots Where,
                     llvm::DILocalScope *Scope, llvm::BasicBlock *Block);
  llvm::DILocation *locationOf(SourceLoc Loc, llvm::DILocalScope *Scope) const;
  void finish();

private:
  llvm::DIFile *fileOf(SourceLoc Loc);
  unsigned lineOf(SourceLoc Loc) const;
  /// \p Count is the variable that gives a parameter's length.
  llvm::DIType *typeOf(const sema::Variable &V,
                       llvm::DIVariable *Count = nullptr);

  llvm::Module &M;
  const SourceManager &Sources;
  const bool IsOptimised;
  const unsigned StringSize;
  llvm::DIBuilder Builder;
  llvm::DICompileUnit *Unit;
  llvm::DIType *NumberTy;
};

} // namespace biplanc::codegen

#endif
