//===- Handlers.cpp - Following calls from handlers -----------------------===//

#include "Sema/HandlerAnalysis.h"

using namespace llvm;

namespace biplanc::sema {

void HandlerAnalysis::findSites(Function *F, Block Statements,
                                const Stmt *Held) {
  for (const Stmt *S : Statements) {
    forEachExpr(*S, [&](const Expr &E) {
      if (isa<Call, ValueCall, System>(E))
        Sites[F].push_back({&E, Held});
    });
    for (Block Inside : blocksOf(*S))
      findSites(F, Inside, isa<Atomic>(S) ? S : Held);
  }
}

void HandlerAnalysis::follow(Function *F, const Site &S, const Arrival &Before,
                             Reach &Found) const {
  Arrival Here = {F, S.E, Before.Origin, Before.Root};
  if (const auto *Direct = dyn_cast<Call>(S.E))
    Found.try_emplace(Direct->Callee, Here);
  else if (isa<ValueCall>(S.E))
    for (Function *Callee : Checked.Needed.FunctionValues)
      Found.try_emplace(Callee, Here);
}

void HandlerAnalysis::spread(Reach &Found, bool IntoAtomic) const {
  for (size_t Next = 0; Next < Found.size(); ++Next) {
    auto [F, Before] = Found.begin()[Next];
    for (const Site &S : Sites.find(F)->second)
      if (IntoAtomic || !S.Held)
        follow(F, S, Before, Found);
    // C can call any function that is exported.
    if (F->Link == Linkage::Extern)
      for (Function *Callee : F->Callees)
        Found.try_emplace(Callee,
                          Arrival{F, nullptr, Before.Origin, Before.Root});
  }
}

void HandlerAnalysis::findWhatHandlersReach() {
  for (auto &[F, Own] : Sites)
    for (const Site &S : Own)
      if (const System *Setting = S.asForm({Form::PinOn, Form::TimerOn}))
        for (Function *Handler : handlersSetBy(*Setting, Checked))
          FromHandlers.try_emplace(
              Handler, Arrival{nullptr, nullptr, Setting->Operands.back()->Loc,
                               Handler});
  spread(FromHandlers, /*IntoAtomic=*/true);
}

void HandlerAnalysis::run() {
  for (Function *F : everyFunction(Checked)) {
    Sites.try_emplace(F);
    findSites(F, F->Body, nullptr);
  }
  refuseWaitsInAtomic();
  if (!Use.hasHandlers())
    return warnAboutEndlessSleep();
  findWhatHandlersReach();
  refuseWaitsInHandlers();
  markShared();
  shareParameters(/*ThroughC=*/false);
  for (const Function *F : make_first_range(Sites))
    if (F->CanBeInterrupted)
      forEachStmt(F->Body, [&](const Stmt &S, bool InAtomic) {
        if (!InAtomic)
          warnAboutRaces(S, *F);
      });
  // These come after the warnings, whose reach -Werror has fixed.
  shareLentStrings();
  shareParameters(/*ThroughC=*/true);
}

void analyseHandlers(Program &Checked, Diagnostics &Diags) {
  if (Checked.Devices.hasHandlers() || Checked.Needed.HasAtomic ||
      Checked.Needed.has(Form::Sleep))
    HandlerAnalysis(Checked, Diags).run();
}

} // namespace biplanc::sema
