//===- Rates.cpp - The baud rates of a program's console ------------------===//

#include "Sema/Rates.h"
#include "Board/ConsoleRate.h"
#include "Sema/Analyses.h"

using namespace llvm;

namespace biplanc::sema {

namespace {
/// A `serial open`, or a use of the console.
struct Event {
  SourceLoc Loc;
  bool Opens = false;
  /// Unless it is computed.
  std::optional<ConsoleRate> Rate = {};

  bool isRefused() const { return Rate && !Rate->Actual; }
};

/// Lists events in the order of the text, with a function's at its first call.
class EventFinder {
public:
  EventFinder(const Program &Checked, const Board &Target, const Options &Opts)
      : Checked(Checked), Target(Target), Opts(Opts) {}

  SmallVector<Event> find() &&;

private:
  void visit(const Function &F);
  void visit(const Stmt &S);
  std::optional<ConsoleRate> rateOf(const Expr *Operand) const;

  const Program &Checked;
  const Board &Target;
  const Options &Opts;
  DenseSet<const Function *> Visited;
  /// What the variables with only one writer have been given so far.
  DenseMap<const Variable *, const Expr *> OnlyValues;
  SmallVector<Event> Events;
};
} // namespace

SmallVector<Event> EventFinder::find() && {
  if (Checked.Main)
    for (const Function *F : everyFunction(Checked))
      visit(*F);
  return std::move(Events);
}

void EventFinder::visit(const Function &F) {
  if (!Visited.insert(&F).second)
    return;
  for (const Variable *Parameter : F.Parameters)
    OnlyValues[Parameter] = OnlyValues[Parameter->StandsInFor] = nullptr;
  forEachStmt(F.Body, [&](const Stmt &S, bool) { visit(S); });
}

void EventFinder::visit(const Stmt &S) {
  // What is printed is worked out first.
  SourceLoc Use;
  forEachExpr(S, [&](const Expr &E) {
    if (const auto *Called = dyn_cast<Call>(&E))
      visit(*Called->Callee);
    const auto *Op = dyn_cast<System>(&E);
    if (!Op)
      return;
    if (Op->Which == Form::SerialOpen)
      Events.push_back({E.Loc, true, rateOf(Op->Operands.back())});
    Needs OfForm = Needs::of(Op->Which);
    if (!Use && (OfForm.usesOutput() || OfForm.usesInput()))
      Use = E.Loc;
  });
  if (Use)
    Events.push_back({Use});

  if (const auto *Store = dyn_cast<Assign>(&S); Store && !Store->Op)
    if (const auto *Place = dyn_cast<VariableRef>(Store->Target);
        Place && Place->Var->Writers == 1 && !Checked.Needed.WritesNumberTable)
      OnlyValues.try_emplace(Place->Var, Store->Value);
}

std::optional<ConsoleRate> EventFinder::rateOf(const Expr *Operand) const {
  if (const auto *Named = dyn_cast<VariableRef>(Operand))
    Operand = OnlyValues.lookup(Named->Var);
  const auto *Known = dyn_cast_if_present<Constant>(Operand);
  if (!Known)
    return std::nullopt;
  uint64_t Baud = baudOf(Known->Value, Opts.IntBits);
  return rateOfSerialOpen(Target, isUInt<32>(Baud) ? Baud : 0);
}

void warnAboutRates(const Program &Checked, const Board &Target,
                    const Options &Opts, Diagnostics &Diags) {
  auto Warn = [&](SourceLoc Loc, Diag Kind, ConsoleRate Rate,
                  StringRef IfNoRate) {
    uint32_t Usual = nearestUsualRate(Target, Rate.Wanted);
    Diags.report(Loc, Kind, Target.Name, Rate.Wanted,
                 Rate.Actual ? formatv("gives {0} baud", Rate.Actual).str()
                             : IfNoRate.str(),
                 Usual ? formatv("a rate such as {0}", Usual).str()
                       : "another rate");
  };
  ConsoleRate Start = startingRate(Target);
  bool StartIsSettled = Start.isMet();
  for (const Event &E : EventFinder(Checked, Target, Opts).find()) {
    if (E.Rate && !E.Rate->isMet())
      Warn(E.Loc, Diag::RateOutOfReach, *E.Rate, "fails");
    if (!E.Opens && !StartIsSettled)
      Warn(E.Loc, Diag::StartingRateOutOfReach, Start, "may not work");
    StartIsSettled |= !E.isRefused();
  }
}

ListeningRate findListeningRate(const Program &Checked, const Board &Target,
                                const Options &Opts) {
  SmallVector<Event> Events = EventFinder(Checked, Target, Opts).find();
  erase_if(Events, [](const Event &E) { return E.isRefused(); });
  // A loop may lead back to a use, and C may print. With neither, a run-time
  // error is written at the starting rate.
  if (any_of(Events, [](const Event &E) { return !E.Opens; }) ||
      Checked.callsC())
    Events.emplace_back();

  uint32_t Start = startingRate(Target).forFarEnd();
  std::optional<uint32_t> Chosen;
  // A computed rate counts as 0.
  SmallDenseSet<uint64_t> Used;
  const Event *LastOpen = nullptr;
  for (const Event &E : Events) {
    if (E.Opens) {
      LastOpen = &E;
    } else if (LastOpen && LastOpen->Rate) {
      Chosen = Chosen.value_or(LastOpen->Rate->forFarEnd());
      Used.insert(LastOpen->Rate->forFarEnd());
    } else {
      Used.insert(LastOpen ? 0 : Start);
    }
  }
  Used.erase(Chosen.value_or(Start));
  return {Chosen.value_or(Start), !Used.empty()};
}

} // namespace biplanc::sema
