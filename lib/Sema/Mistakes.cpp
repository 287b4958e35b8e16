//===- Mistakes.cpp - Warnings about clocks and pins ----------------------===//

#include "Sema/Analyses.h"

using namespace llvm;

namespace biplanc::sema {

namespace {
/// A reading of a clock, perhaps with something added.
struct Moment {
  Form Clock;
  bool IsAhead;
};
using Moments = DenseMap<const Variable *, Moment>;
} // namespace

static std::optional<Moment> asMoment(const Expr *E, const Moments &Known) {
  if (const auto *S = dyn_cast<System>(E);
      S && is_contained({Form::Millis, Form::Micros}, S->Which))
    return Moment{S->Which, false};
  if (const auto *Sum = dyn_cast<Binary>(E); Sum && Sum->Op == BinaryOp::Add) {
    for (const Expr *Side : {Sum->Right, Sum->Left})
      if (std::optional<Moment> From = asMoment(Side, Known))
        return Moment{From->Clock, true};
  }
  auto Stored = Known.find(variableBehind(E));
  return Stored == Known.end() ? std::nullopt : std::optional(Stored->second);
}

static void warnAboutClockWrap(const Program &Checked, Diagnostics &Diags) {
  Moments Known;
  // A second round finds a copy that the text shows before its original.
  for (unsigned Round = 0; Round < 2; ++Round) {
    forEachStmtOf(Checked, [&](const Stmt &S) {
      const auto *Store = dyn_cast<Assign>(&S);
      const Variable *Target = Store ? variableBehind(Store->Target) : nullptr;
      if (auto Value = Target ? asMoment(Store->Value, Known) : std::nullopt)
        Known.try_emplace(Target, *Value).first->second.IsAhead |=
            Value->IsAhead;
    });
  }
  forEach<Binary>(Checked, [&](const Binary &E) {
    if (!is_contained({BinaryOp::Less, BinaryOp::LessEqual, BinaryOp::Greater,
                       BinaryOp::GreaterEqual},
                      E.Op))
      return;
    std::optional<Moment> Left = asMoment(E.Left, Known);
    std::optional<Moment> Right = asMoment(E.Right, Known);
    if (Left && Right && (Left->IsAhead || Right->IsAhead))
      Diags.report(E.Loc, Diag::ClockWraps, infoOf(Left->Clock).Spelling);
  });
}

/// The variables that name a constant: each is written once, with that.
static DenseMap<const Variable *, const Constant *>
findNamedConstants(const Program &Checked) {
  DenseMap<const Variable *, const Constant *> Named;
  forEachStmtOf(Checked, [&](const Stmt &S) {
    const auto *Store = dyn_cast<Assign>(&S);
    const auto *Place = Store ? dyn_cast<VariableRef>(Store->Target) : nullptr;
    if (Place && Place->Var->isGlobal() && Place->Var->Writers == 1 &&
        !Checked.Needed.WritesNumberTable)
      Named[Place->Var] = dyn_cast<Constant>(Store->Value);
  });
  for (const Function *F : Checked.Functions)
    for (const Variable *Parameter : F->Parameters)
      Named.erase(Parameter->StandsInFor);
  return Named;
}

static void warnAboutUnopenedPins(const Program &Checked, const Board &Target,
                                  Diagnostics &Diags) {
  auto Named = findNamedConstants(Checked);
  auto Known = [&](const Expr *Pin) {
    const auto *Ref = dyn_cast<VariableRef>(Pin);
    return Ref ? Named.lookup(Ref->Var) : dyn_cast<Constant>(Pin);
  };
  // C may open any.
  bool OpensAny = any_of(Checked.Functions, [](const Function *F) {
    return F->Link == Linkage::Extern;
  });
  DenseSet<int64_t> Opened;
  SmallVector<const Expr *> Written;
  forEach<System>(Checked, [&](const System &E) {
    if (E.Which == Form::PinWrite)
      Written.push_back(E.Operands[0]);
    if (E.Which != Form::PinOpen && E.Which != Form::PWMWrite)
      return;
    if (const Constant *Pin = Known(E.Operands[0]))
      Opened.insert(Pin->Value);
    else
      OpensAny = true;
  });
  if (OpensAny)
    return;

  bool OpensNone = Opened.empty();
  for (const Expr *Pin : Written) {
    const Constant *Number = Known(Pin);
    if (Number && Opened.insert(Number->Value).second)
      Diags.report(Pin->Loc, Diag::PinNotOpened,
                   Number == Pin ? Target.labelOf(Number->Value)
                                 : variableBehind(Pin)->Name);
    else if (!Number && OpensNone)
      Diags.reportOnce(Pin->Loc, Diag::NoPinOpened);
  }
}

void warnAboutMistakes(const Program &Checked, const Board &Target,
                       Diagnostics &Diags) {
  if (Checked.Needed.has(Form::Millis, Form::Micros))
    warnAboutClockWrap(Checked, Diags);
  if (Checked.Needed.has(Form::PinWrite))
    warnAboutUnopenedPins(Checked, Target, Diags);
}

} // namespace biplanc::sema
