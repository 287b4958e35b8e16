//===- Mistakes.cpp - Warnings about pins, ports and results --------------===//

#include "Sema/Analyses.h"
#include "llvm/Support/Regex.h"

using namespace llvm;

namespace biplanc::sema {

/// The variables that name a constant: each is written once, with that.
static DenseMap<const Variable *, const Constant *>
findNamedConstants(const Program &Checked) {
  DenseMap<const Variable *, const Constant *> Named;
  forEachStmtOf(Checked, [&](const Stmt &S) {
    const auto *Store = dyn_cast<Assign>(&S);
    const auto *Place = Store ? dyn_cast<VariableRef>(Store->Target) : nullptr;
    if (Place && !Store->Op && Place->Var->isGlobal() &&
        Place->Var->Writers == 1 && !Checked.Needed.WritesNumberTable)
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
    if (!is_contained({Form::PinOpen, Form::PWMWrite, Form::PulseWrite,
                       Form::PixelsWrite},
                      E.Which))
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

static void warnAboutPorts(const Program &Checked, Diagnostics &Diags) {
  Regex FurtherPort("^(serial|us?art) ?[1-9]$", Regex::IgnoreCase);
  forEach<System>(Checked, [&](const System &E) {
    if (E.Which != Form::SerialOpen)
      return;
    if (const auto *Name = dyn_cast<Literal>(E.Operands[0]);
        Name && FurtherPort.match(Name->Text))
      Diags.report(Name->Loc, Diag::PortIsIgnored, Name->Text);
  });
}

static bool isResult(const Expr *E) {
  const auto *Named = dyn_cast<VariableRef>(E);
  return Named && Named->Var->Name == "result";
}

/// The place that \p S does nothing but change, if there is one.
static const Expr *placeChangedBy(const Stmt &S) {
  if (const auto *Store = dyn_cast<Assign>(&S))
    return Store->Target;
  const auto *Used = dyn_cast<Evaluate>(&S);
  const auto *Stepped = Used ? dyn_cast<Step>(Used->Value) : nullptr;
  return Stepped ? Stepped->Place : nullptr;
}

/// A `result` that is also read may be only a local, unless a caller takes the
/// value of a function that gives none.
static void warnAboutResults(const Program &Checked, Diagnostics &Diags) {
  DenseSet<const Function *> Valued;
  forEachOwnStmt(Checked, [&](const Stmt &S) {
    const auto *Whole = dyn_cast<Evaluate>(&S);
    forEachExpr(S, [&](const Expr &E) {
      if (isa<Call>(E) && (!Whole || Whole->Value != &E))
        Valued.insert(cast<Call>(E).Callee);
    });
  });
  for (const Function *F : Checked.Functions) {
    SourceLoc Set;
    bool IsRead = false, GivesValue = false;
    forEachStmt(F->Body, [&](const Stmt &S, bool) {
      GivesValue |= isa<Return>(S) && cast<Return>(S).Value;
      if (const Expr *Place = placeChangedBy(S); Place && isResult(Place))
        Set = Place->Loc;
      else
        forEachExpr(S, [&](const Expr &E) { IsRead |= isResult(&E); });
    });
    if (Set && F->Returns == Type::Number &&
        (!IsRead || (!GivesValue && Valued.contains(F))))
      Diags.report(Set, Diag::ResultNotReturned, F->Name);
  }
}

void warnAboutMistakes(const Program &Checked, const Board &Target,
                       Diagnostics &Diags) {
  if (!Target.isHost() && Checked.Needed.has(Form::SerialOpen))
    warnAboutPorts(Checked, Diags);
  warnAboutResults(Checked, Diags);
  if (Checked.Needed.has(Form::PinWrite))
    warnAboutUnopenedPins(Checked, Target, Diags);
}

} // namespace biplanc::sema
