//===- HandlerSharing.cpp - What handlers share with other code -----------===//
//
// A variable is shared if both sides use it and it is ever written.
//
//===----------------------------------------------------------------------===//

#include "Sema/HandlerAnalysis.h"

using namespace llvm;

namespace biplanc::sema {

static bool isUsedBy(Variable &V, const Needs &Side) {
  bool UsesTable =
      V.Holds == Type::String ? Side.StringTable : Side.NumberTable;
  return Side.Globals.contains(&V) || (V.isIndexed() && UsesTable);
}

void HandlerAnalysis::markShared() {
  Reach FromMain;
  for (Function *F : make_first_range(Sites))
    if (F == Checked.Main || F->Link == Linkage::Export)
      FromMain.try_emplace(F);
  Reach OutsideAtomic = FromMain;
  spread(FromMain, /*IntoAtomic=*/true);
  spread(OutsideAtomic, /*IntoAtomic=*/false);
  for (Function *F : make_first_range(Sites)) {
    F->RunsInMain = FromMain.contains(F);
    F->CanBeInterrupted = OutsideAtomic.contains(F);
    if (F->RunsInMain)
      Use.OfMain.add(F->Needed);
    if (FromHandlers.contains(F)) {
      Use.OfHandlers.add(F->Needed);
      Use.HandlersWriteStrings |= F->WritesStrings;
    }
  }

  const Needs &All = Checked.Needed;
  bool WritesStrings = any_of(make_first_range(Sites), [](const Function *F) {
    return F->WritesStrings;
  });
  Use.NumberTableIsShared = Use.OfMain.NumberTable &&
                            Use.OfHandlers.NumberTable && All.WritesNumberTable;
  Use.StringTableIsShared =
      Use.OfMain.StringTable && Use.OfHandlers.StringTable && WritesStrings;
  for (Variable *V : All.Globals) {
    bool IsString = V->Holds == Type::String;
    bool TableIsWritten =
        IsString ? All.StringTable && WritesStrings : All.WritesNumberTable;
    V->IsShared = (V->IsWritten || (V->isIndexed() && TableIsWritten)) &&
                  isUsedBy(*V, Use.OfMain) && isUsedBy(*V, Use.OfHandlers);
    if (V->IsShared && V->isIndexed())
      (IsString ? Use.StringTableIsShared : Use.NumberTableIsShared) = true;
  }
}

/// A handler that computes an index can reach a local string that has one.
void HandlerAnalysis::shareLentStrings() {
  if (!Use.OfHandlers.StringTable)
    return;
  for (const Function *F : make_first_range(Sites))
    for (Variable *V : concat<Variable *const>(F->Parameters, F->Locals))
      if (V->IsLent && F->RunsInMain)
        V->IsShared = Use.StringTableIsShared = true;
}

static bool refersToArgument(const Variable *Parameter) {
  return Parameter &&
         (Parameter->Holds == Type::Array || Parameter->Passing == Mode::InOut);
}

/// C can hand on whatever it has been given.
static void addEdgesThroughC(const Function &Extern, VariableEdges &PassedFor) {
  for (Variable *Given : make_filter_range(Extern.Parameters, refersToArgument))
    for (const Function *Export : Extern.Callees)
      for (Variable *Taken : Export->Parameters)
        if ((Taken->isReference() || Taken->Holds == Type::Array) &&
            (Given->Holds == Type::String) == (Taken->Holds == Type::String))
          PassedFor[Given].push_back(Taken);
}

void HandlerAnalysis::shareParameters(bool ThroughC) {
  SetVector<Variable *> Shared;
  VariableEdges PassedFor;
  for (const Function *F : make_first_range(Sites))
    if (ThroughC && F->Link == Linkage::Extern)
      addEdgesThroughC(*F, PassedFor);
  forEach<Call>(Checked, [&](const Call &E) {
    for (const Argument &A : E.Arguments) {
      if (!refersToArgument(A.Parameter))
        continue;
      Variable *Given = variableBehind(A.Value);
      if (Given)
        PassedFor[Given].push_back(A.Parameter);
      bool TableIsShared = isa<NumberEntry>(A.Value) ? Use.NumberTableIsShared
                                                     : Use.StringTableIsShared;
      if (Given ? Given->IsShared : TableIsShared)
        Shared.insert(A.Parameter);
    }
  });
  spreadAlong(PassedFor, Shared);
  for (Variable *Parameter : Shared)
    Parameter->IsShared = true;
}

bool HandlerAnalysis::handlersWrite(const Expr &Place) const {
  const Needs &Side = Use.OfHandlers;
  if (isa<NumberEntry>(Place))
    return Use.NumberTableIsShared &&
           (Side.WritesNumberTable ||
            any_of(Side.WrittenGlobals, [](const Variable *V) {
              return V->Index && V->Holds == Type::Number;
            }));
  Variable *V = variableBehind(&Place);
  return V && V->IsShared && V->Holds != Type::String &&
         (!V->isGlobal() || Side.WrittenGlobals.contains(V) ||
          (V->Index && Side.WritesNumberTable));
}

void HandlerAnalysis::noteHandlerUsing(Variable *V) {
  for (auto &[F, How] : FromHandlers)
    if (V && isUsedBy(*V, F->Needed))
      return Diags.report(How.Origin, Diag::HandlerSetHere, How.Root->Name);
}

void HandlerAnalysis::warnAboutRaces(const Stmt &S, const Function &In) {
  if (Diags.hasTooManyWarnings())
    return;
  if (const auto *Update = dyn_cast<Assign>(&S);
      Update && handlersWrite(*Update->Target)) {
    Variable *Written = variableBehind(Update->Target);
    bool ReadsIt = false;
    forEachExpr(Update->Value, [&](const Expr &E) {
      ReadsIt |= Written ? variableBehind(&E) == Written : isa<NumberEntry>(E);
    });
    if (ReadsIt) {
      Diags.report(S.Loc, Diag::SharedUpdate,
                   Written ? Written->Name : "@[...]");
      noteHandlerUsing(Written);
    }
  }
  forEachExpr(S, [&](const Expr &E) {
    const auto *Named = dyn_cast<VariableRef>(&E);
    // A parameter has drawn its warning where it was given.
    if (Named ? Named->Var->Holds != Type::String || !Named->Var->IsShared ||
                    !Named->Var->isGlobal()
              : !isa<StringEntry>(E) || !Use.StringTableIsShared)
      return;
    Diags.reportOnce(In.Blamed ? In.Blamed->Loc : E.Loc, Diag::SharedString,
                     Named ? Named->Var->Name : ":[...]");
    noteHandlerUsing(Named ? Named->Var : nullptr);
  });
}

} // namespace biplanc::sema
