//===- Walk.h - Visiting the checked tree -----------------------*- C++ -*-===//

#ifndef BIPLANC_SEMA_WALK_H
#define BIPLANC_SEMA_WALK_H

#include "Sema/Program.h"

namespace biplanc::sema {

/// Calls \p Visit with \p E, which may be null, and all that is inside it.
void forEachExpr(const Expr *E, llvm::function_ref<void(const Expr &)> Visit);

/// Does so for the statement's own expressions, but not for its blocks'.
void forEachExpr(const Stmt &S, llvm::function_ref<void(const Expr &)> Visit);

llvm::SmallVector<Block, 2> blocksOf(const Stmt &S);

/// Visits each statement before those inside it, and tells whether it is
/// inside `atomic`.
void forEachStmt(Block Statements,
                 llvm::function_ref<void(const Stmt &, bool)> Visit,
                 bool InAtomic = false);

/// Those of a Join, or else \p String alone, which has to outlive the result.
ExprList piecesOf(const Expr *const &String);

/// The variable, array or string that a place is or is part of. Null for a
/// computed entry of a table.
Variable *variableBehind(const Expr *Place);

} // namespace biplanc::sema

#endif
