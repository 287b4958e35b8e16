//===- HandlerWaits.cpp - Waiting that would never end --------------------===//

#include "Sema/HandlerAnalysis.h"

using namespace llvm;

namespace biplanc::sema {

/// Adds the chain of calls that leads to \p Wait, which is in \p F.
void HandlerAnalysis::explain(Function *F, const System &Wait,
                              const Reach &Found) {
  SmallVector<std::pair<Function *, Arrival>> Chain;
  for (Arrival How; (How = Found.lookup(F)).From; F = How.From) {
    Chain.emplace_back(F, How);
    // A chain from `atomic` starts there, whatever else leads to its function.
    if (!How.Root && How.Call && any_of(Sites[How.From], [&](const Site &S) {
          return S.E == How.Call && S.Held;
        }))
      break;
  }
  for (auto [Callee, How] : reverse(Chain))
    Diags.report(How.Call ? How.Call->Loc : How.From->Loc,
                 isa_and_present<ValueCall>(How.Call) ? Diag::CalledThroughValue
                                                      : Diag::CalledHere,
                 How.From == Checked.Main ? "the main program"
                                          : "'" + How.From->Name.str() + "'",
                 Callee->Name);
  Diags.report(Wait.Loc, Diag::FormIsHere, infoOf(Wait.Which).Spelling);
}

void HandlerAnalysis::refuseWaitsInHandlers() {
  DenseSet<const Function *> Refused;
  for (auto &[F, How] : FromHandlers) {
    for (const Site &S : Sites[F]) {
      const System *Wait =
          S.asForm({Form::Delay, Form::DelayMicros, Form::Sleep,
                    Form::SleepDeep, Form::Input, Form::Restart});
      if (!Wait || !Refused.insert(How.Root).second)
        continue;
      Diags.report(How.Origin, Diag::HandlerWaits, How.Root->Name,
                   infoOf(Wait->Which).Spelling);
      explain(F, *Wait, FromHandlers);
    }
  }
}

void HandlerAnalysis::refuseWaitsInAtomic() {
  auto Refuse = [&](Function *F, const Site &S, SourceLoc Origin,
                    const Reach &Found) {
    if (const System *Wait =
            S.asForm({Form::Input, Form::Restart, Form::SleepDeep})) {
      Diags.report(Origin, Diag::AtomicWaits, infoOf(Wait->Which).Spelling);
      explain(F, *Wait, Found);
    }
  };
  Reach FromAtomic;
  for (auto &[F, Own] : Sites) {
    for (const Site &S : Own) {
      if (!S.Held)
        continue;
      Refuse(F, S, S.Held->Loc, {});
      follow(F, S, {nullptr, nullptr, S.Held->Loc}, FromAtomic);
    }
  }
  spread(FromAtomic, /*IntoAtomic=*/true);
  for (auto &[F, How] : FromAtomic)
    for (const Site &S : Sites[F])
      Refuse(F, S, How.Origin, FromAtomic);
}

void HandlerAnalysis::warnAboutEndlessSleep() {
  bool HasC = any_of(Checked.Functions, [](const Function *F) {
    return F->Link != Linkage::Internal;
  });
  for (auto &[F, Own] : Sites)
    for (const Site &S : Own)
      if (!HasC && S.asForm({Form::Sleep}))
        Diags.report(S.E->Loc, Diag::EndlessSleep);
}

} // namespace biplanc::sema
