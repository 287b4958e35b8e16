//===- HandlerAnalysis.h - Handlers beside the main program -----*- C++ -*-===//
//
// Handlers never interrupt one another, so there are two sides: all that a
// handler can reach, and all that the main program can.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_SEMA_HANDLERANALYSIS_H
#define BIPLANC_SEMA_HANDLERANALYSIS_H

#include "Sema/Analyses.h"
#include "llvm/ADT/MapVector.h"

namespace biplanc::sema {

/// A call, or a form that code with handlers held back cannot always use.
struct Site {
  const Expr *E;
  /// The innermost `atomic` around it, if there is one.
  const Stmt *Held;

  /// Null unless it is one of \p Forms.
  const System *asForm(std::initializer_list<Form> Forms) const {
    const auto *Used = llvm::dyn_cast<System>(E);
    return Used && llvm::is_contained(Forms, Used->Which) ? Used : nullptr;
  }
};

/// How a search first came to a function.
struct Arrival {
  Function *From = nullptr;
  const Expr *Call = nullptr;
  /// Where the search began: a setting of a handler, or an `atomic`.
  SourceLoc Origin = {};
  const Function *Root = nullptr;
};
using Reach = llvm::MapVector<Function *, Arrival>;

class HandlerAnalysis {
public:
  HandlerAnalysis(Program &Checked, Diagnostics &Diags)
      : Checked(Checked), Use(Checked.Devices), Diags(Diags) {}
  void run();

private:
  // Handlers.cpp
  void findSites(Function *F, Block Statements, const Stmt *Held);
  void follow(Function *F, const Site &S, const Arrival &Before,
              Reach &Found) const;
  void spread(Reach &Found, bool IntoAtomic) const;
  void findWhatHandlersReach();

  // HandlerWaits.cpp
  void explain(Function *F, const System &Wait, const Reach &Found);
  void refuseWaitsInHandlers();
  void refuseWaitsInAtomic();
  void warnAboutEndlessSleep();

  // HandlerSharing.cpp
  void markShared();
  void shareLentStrings();
  void shareParameters(bool ThroughC);
  bool handlersWrite(const Expr &Place) const;
  void warnAboutRaces(const Stmt &S, const Function &In);
  void noteHandlerUsing(Variable *V);

  Program &Checked;
  DeviceUse &Use;
  Diagnostics &Diags;
  llvm::MapVector<Function *, llvm::SmallVector<Site>> Sites;
  Reach FromHandlers;
};

} // namespace biplanc::sema

#endif
