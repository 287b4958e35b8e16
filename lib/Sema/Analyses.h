//===- Analyses.h - Checks of a whole program's tree ------------*- C++ -*-===//
//
// These run in this order, on a program that has had no error so far and whose
// call graph is complete.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_SEMA_ANALYSES_H
#define BIPLANC_SEMA_ANALYSES_H

#include "Sema/Walk.h"

namespace biplanc::sema {

/// Finds the pins' PWM outputs and interrupt lines, and the handlers.
void assignUnits(Program &Checked, const Board &Target, Diagnostics &Diags);

/// Finds what handlers share with other code, and that none can wait.
void analyseHandlers(Program &Checked, Diagnostics &Diags);

/// About times that wrap round, and pins that are never opened.
void warnAboutMistakes(const Program &Checked, const Board &Target,
                       Diagnostics &Diags);

/// About statements that nothing leads to, and loops that nothing ends.
void warnAboutFlow(const Program &Checked, Diagnostics &Diags);

/// The main program, and then the functions that can be reached.
inline FunctionSet everyFunction(const Program &Checked) {
  FunctionSet All;
  All.insert(Checked.Main);
  All.insert_range(Checked.Functions);
  return All;
}

template <typename Visitor>
void forEachStmtOf(const Program &Checked, Visitor Visit) {
  for (const Function *F : everyFunction(Checked))
    forEachStmt(F->Body, [&](const Stmt &S, bool) { Visit(S); });
}

/// Visits every expression of one kind.
template <typename T, typename Visitor>
void forEach(const Program &Checked, Visitor Visit) {
  forEachStmtOf(Checked, [&](const Stmt &S) {
    forEachExpr(S, [&](const Expr &E) {
      if (const auto *Found = llvm::dyn_cast<T>(&E))
        Visit(*Found);
    });
  });
}

using VariableEdges =
    llvm::DenseMap<Variable *, llvm::SmallVector<Variable *, 2>>;

/// Adds to \p Found all that \p Next leads to from it.
inline void spreadAlong(const VariableEdges &Next,
                        llvm::SetVector<Variable *> &Found) {
  for (size_t I = 0; I < Found.size(); ++I)
    Found.insert_range(Next.lookup(Found[I]));
}

/// The functions that the last operand of `io on` or `timer on` can stand for.
FunctionSet handlersSetBy(const System &Setting, const Program &Checked);

} // namespace biplanc::sema

#endif
