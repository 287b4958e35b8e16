//===- Analyses.h - Checks of a whole program's tree ------------*- C++ -*-===//
//
// These run in this order, on a program that has had no error so far and whose
// call graph is complete.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_SEMA_ANALYSES_H
#define BIPLANC_SEMA_ANALYSES_H

#include "Sema/Walk.h"
#include "llvm/ADT/PointerUnion.h"

namespace biplanc::sema {

/// Finds the pins' PWM outputs and interrupt lines, and the handlers.
void assignUnits(Program &Checked, const Board &Target, const Options &Opts,
                 Diagnostics &Diags);

/// Finds the UARTs that `uart open` can take, and what it needs in software.
void planPorts(Program &Checked, const Board &Target, const Options &Opts,
               Diagnostics &Diags);

/// Refuses two uses of one pin, and finds a timer for `pulse write`. The PWM
/// outputs that are left out are those of that timer.
void checkConflicts(Program &Checked, const Board &Target, Diagnostics &Diags);

/// Finds what handlers share with other code, and that none can wait.
void analyseHandlers(Program &Checked, Diagnostics &Diags);

/// About times that wrap round.
void warnAboutClocks(const Program &Checked, Diagnostics &Diags);

/// About masks that are never true, and guards that do not guard.
void warnAboutConditions(const Program &Checked, const Options &Opts,
                         Diagnostics &Diags);

/// About a string's index where its text or a character was meant.
void warnAboutStringIndexes(const Program &Checked, Diagnostics &Diags);

/// About pins that are never opened, ports that a board ignores, and results
/// that are never returned.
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

/// Visits the statements of the program's own files.
template <typename Visitor>
void forEachOwnStmt(const Program &Checked, Visitor Visit) {
  for (const Function *F : everyFunction(Checked))
    if (!F->IsLibrary)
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

/// What can hold a number: a variable, an array, or a function's result.
using Holder = llvm::PointerUnion<const Variable *, const Function *>;

inline Holder holderOf(const Expr *E) {
  if (const auto *Called = llvm::dyn_cast<Call>(E))
    return Called->Callee;
  return variableBehind(E);
}

template <typename T> using Edges = llvm::DenseMap<T, llvm::SmallVector<T, 2>>;
using VariableEdges = Edges<Variable *>;

/// Adds to \p Found all that \p Next leads to from it.
template <typename T>
void spreadAlong(const Edges<T> &Next, llvm::SetVector<T> &Found) {
  for (size_t I = 0; I < Found.size(); ++I)
    Found.insert_range(Next.lookup(Found[I]));
}

/// The functions that the last operand of `io on` or `timer on` can stand for.
FunctionSet handlersSetBy(const System &Setting, const Program &Checked);

} // namespace biplanc::sema

#endif
