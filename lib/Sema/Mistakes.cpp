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

static void warnAboutUnopenedPins(const Program &Checked, const Board &Target,
                                  Diagnostics &Diags) {
  // C may open any.
  bool OpensAny = any_of(Checked.Functions, [](const Function *F) {
    return F->Link == Linkage::Extern;
  });
  DenseSet<int64_t> Opened;
  SmallVector<const Constant *> Written;
  forEach<System>(Checked, [&](const System &E) {
    if (!is_contained({Form::PinOpen, Form::PWMWrite, Form::PinWrite}, E.Which))
      return;
    const auto *Pin = dyn_cast<Constant>(E.Operands[0]);
    if (!Pin)
      OpensAny |= E.Which != Form::PinWrite;
    else if (E.Which == Form::PinWrite)
      Written.push_back(Pin);
    else
      Opened.insert(Pin->Value);
  });
  for (const Constant *Pin : Written)
    if (!OpensAny && Opened.insert(Pin->Value).second)
      Diags.report(Pin->Loc, Diag::PinNotOpened, Target.labelOf(Pin->Value));
}

void warnAboutMistakes(const Program &Checked, const Board &Target,
                       Diagnostics &Diags) {
  if (Checked.Needed.has(Form::Millis, Form::Micros))
    warnAboutClockWrap(Checked, Diags);
  if (Checked.Needed.has(Form::PinWrite))
    warnAboutUnopenedPins(Checked, Target, Diags);
}

} // namespace biplanc::sema
