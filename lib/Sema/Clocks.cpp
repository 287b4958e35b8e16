//===- Clocks.cpp - Warnings about times that wrap round ------------------===//

#include "Sema/Analyses.h"

using namespace llvm;

namespace biplanc::sema {

namespace {
/// A reading of a clock, perhaps with something added.
struct Moment {
  Form Clock;
  bool IsAhead;
};

/// The variables and functions that give moments.
class Moments {
public:
  /// Each tells whether it has learnt anything.
  bool followAssignments(const Program &Checked);
  bool followCalls(const Program &Checked);

  /// The clock whose wrapping breaks \p E, if one does.
  std::optional<Form> findWrap(const Binary &E) const;

private:
  std::optional<Moment> asMoment(const Expr *E) const;
  bool note(Holder Into, std::optional<Moment> Given);

  DenseMap<Holder, Moment> Known;
};
} // namespace

static std::optional<Moment> later(std::optional<Moment> From) {
  return From ? std::optional(Moment{From->Clock, true}) : std::nullopt;
}

std::optional<Moment> Moments::asMoment(const Expr *E) const {
  if (const auto *S = dyn_cast<System>(E);
      S && is_contained({Form::Millis, Form::Micros}, S->Which))
    return Moment{S->Which, false};
  if (const auto *Sum = dyn_cast<Binary>(E); Sum && Sum->Op == BinaryOp::Add)
    for (const Expr *Side : {Sum->Right, Sum->Left})
      if (std::optional<Moment> From = asMoment(Side))
        return later(From);
  auto Stored = Known.find(holderOf(E));
  return Stored == Known.end() ? std::nullopt : std::optional(Stored->second);
}

bool Moments::note(Holder Into, std::optional<Moment> Given) {
  if (!Into || !Given)
    return false;
  auto [It, IsNew] = Known.try_emplace(Into, *Given);
  return (Given->IsAhead && !std::exchange(It->second.IsAhead, true)) || IsNew;
}

bool Moments::followAssignments(const Program &Checked) {
  bool Learnt = false;
  forEachStmtOf(Checked, [&](const Stmt &S) {
    const auto *Store = dyn_cast<Assign>(&S);
    if (!Store)
      return;
    const Variable *Target = variableBehind(Store->Target);
    if (!Store->Op)
      Learnt |= note(Target, asMoment(Store->Value));
    else if (Store->Op == BinaryOp::Add)
      for (const Expr *Side : {Store->Value, Store->Target})
        Learnt |= note(Target, later(asMoment(Side)));
  });
  return Learnt;
}

bool Moments::followCalls(const Program &Checked) {
  bool Learnt = false;
  forEach<Call>(Checked, [&](const Call &E) {
    if (E.Callee->IsLibrary)
      return;
    for (const Argument &A : E.Arguments)
      if (A.Parameter)
        Learnt |= note(A.Parameter->storage(), asMoment(A.Value));
  });
  for (const Function *F : Checked.Functions)
    forEachStmt(F->Body, [&](const Stmt &S, bool) {
      if (const auto *Exit = dyn_cast<Return>(&S); Exit && Exit->Value)
        Learnt |= note(F, asMoment(Exit->Value));
    });
  return Learnt;
}

std::optional<Form> Moments::findWrap(const Binary &E) const {
  if (!isOrdering(E.Op))
    return std::nullopt;
  std::optional<Moment> Left = asMoment(E.Left);
  std::optional<Moment> Right = asMoment(E.Right);
  if (Left && Right && (Left->IsAhead || Right->IsAhead))
    return Left->Clock;
  return std::nullopt;
}

void warnAboutClocks(const Program &Checked, Diagnostics &Diags) {
  if (!Checked.Needed.has(Form::Millis, Form::Micros))
    return;
  // A second round finds a copy that the text shows before its original.
  Moments Near;
  Near.followAssignments(Checked);
  Near.followAssignments(Checked);

  // -Werror refuses only what those two find.
  static constexpr unsigned MostRounds = 8;
  Moments Far = Near;
  for (unsigned Round = 0; Round < MostRounds; ++Round)
    if (!Far.followCalls(Checked) && !Far.followAssignments(Checked))
      break;

  forEach<Binary>(Checked, [&](const Binary &E) {
    if (std::optional<Form> Clock = Near.findWrap(E))
      Diags.report(E.Loc, Diag::ClockWraps, infoOf(*Clock).Spelling);
    else if (std::optional<Form> Clock = Far.findWrap(E))
      Diags.report(E.Loc, Diag::DeadlineWraps, infoOf(*Clock).Spelling);
  });
}

} // namespace biplanc::sema
