//===- Flow.cpp - Unreachable statements and endless loops ----------------===//

#include "Sema/Analyses.h"

using namespace llvm;

namespace biplanc::sema {

namespace {
/// Follows a function's statements, to find those that nothing leads to and the
/// loops that nothing ends.
class FlowChecker {
public:
  FlowChecker(const Function &F, const Needs &OfFunctions, Diagnostics &Diags)
      : HasLabels(!F.Labels.empty()), OfFunctions(OfFunctions), Diags(Diags) {}

  /// Tells whether the statement after them can be reached from their start.
  bool check(Block Statements);

private:
  bool check(const Stmt &S);
  bool checkLoop(const Stmt &Loop, Block Body);
  void noteEffects(const Expr &E);
  void noteWrite(const Expr *Place);
  bool mayHaveChanged(Variable &V, size_t Since) const;
  void checkCondition(const While &Loop, size_t Since);

  const bool HasLabels;
  /// Of all functions, since any call may lead to any of them.
  const Needs &OfFunctions;
  Diagnostics &Diags;

  /// Counts statements. Each of the others is its value at the last such event.
  size_t Now = 0;
  DenseMap<const Variable *, size_t> LastWrite;
  size_t LastUnknownWrite = 0, LastCall = 0, LastExit = 0;
  bool SawBreak = false;
};
} // namespace

void FlowChecker::noteWrite(const Expr *Place) {
  const Variable *V = variableBehind(Place);
  LastWrite[V] = Now;
  if (!V || V->isReference() || (V->Holds == Type::Array && !V->isGlobal()))
    LastUnknownWrite = Now;
}

void FlowChecker::noteEffects(const Expr &E) {
  if (const auto *Stepped = dyn_cast<Step>(&E))
    noteWrite(Stepped->Place);
  if (isa<Call, ValueCall>(E)) {
    LastCall = Now;
    if (OfFunctions.has(Form::Stop, Form::Restart))
      LastExit = Now;
  }
  if (const auto *Direct = dyn_cast<Call>(&E))
    for (const Argument &A : Direct->Arguments)
      if (A.Parameter &&
          (A.Parameter->isReference() || A.Parameter->Holds == Type::Array))
        noteWrite(A.Value);
  if (const auto *S = dyn_cast<System>(&E)) {
    if (S->Which == Form::PutNumber || S->Which == Form::I2CRead)
      noteWrite(S->Operands[1]);
    if (S->Which == Form::I2CTransfer)
      noteWrite(S->Operands[3]);
    if (is_contained({Form::Stop, Form::Restart, Form::Assert}, S->Which))
      LastExit = Now;
  }
}

bool FlowChecker::mayHaveChanged(Variable &V, size_t Since) const {
  if (V.IsShared || V.isReference() || V.IsLent || V.Lives == Storage::EEPROM ||
      (V.Holds == Type::Array && !V.isGlobal()) ||
      LastWrite.lookup(&V) >= Since)
    return true;
  bool CallsWriteIt = OfFunctions.WrittenGlobals.contains(&V) ||
                      OfFunctions.WritesNumberTable || OfFunctions.StringTable;
  return V.isGlobal() &&
         (LastUnknownWrite >= Since || (LastCall >= Since && CallsWriteIt));
}

void FlowChecker::checkCondition(const While &Loop, size_t Since) {
  const Variable *First = nullptr;
  bool MayChange = false;
  forEachExpr(Loop.Condition, [&](const Expr &E) {
    const auto *S = dyn_cast<System>(&E);
    MayChange |= isa<Call, ValueCall, NumberEntry, StringEntry>(E) ||
                 (S && !is_contained({Form::Size, Form::ToNumber, Form::Sqrt,
                                      Form::IsNumeric},
                                     S->Which));
    if (Variable *V = variableBehind(&E)) {
      MayChange |= mayHaveChanged(*V, Since);
      First = First ? First : V;
    }
  });
  if (First && !MayChange)
    Diags.report(Loop.Loc, Diag::ConditionCannotChange, First->Name);
}

bool FlowChecker::checkLoop(const Stmt &Loop, Block Body) {
  size_t Start = Now;
  bool OuterSawBreak = std::exchange(SawBreak, false);
  check(Body);
  bool Breaks = std::exchange(SawBreak, OuterSawBreak);
  const auto *Tested = dyn_cast<While>(&Loop);
  if (!Tested || Breaks)
    return true;
  if (LastExit < Start)
    checkCondition(*Tested, Start);
  const auto *Known = dyn_cast<Constant>(Tested->Condition);
  return !Known || Known->Value <= 0;
}

bool FlowChecker::check(const Stmt &S) {
  ++Now;
  forEachExpr(S, [&](const Expr &E) { noteEffects(E); });
  switch (S.Kind) {
  case StmtKind::Evaluate: {
    const auto *Used = dyn_cast<System>(cast<Evaluate>(S).Value);
    return !Used || !is_contained({Form::Stop, Form::Restart}, Used->Which);
  }
  case StmtKind::Assign:
    noteWrite(cast<Assign>(S).Target);
    return true;
  case StmtKind::If: {
    bool GoesOn = false;
    for (Block Choice : blocksOf(S))
      GoesOn |= check(Choice);
    return GoesOn;
  }
  case StmtKind::While:
  case StmtKind::For:
    return checkLoop(S, blocksOf(S).front());
  case StmtKind::Atomic:
    return check(cast<Atomic>(S).Body);
  case StmtKind::LeaveTurn:
    SawBreak |= cast<LeaveTurn>(S).EndsLoop;
    return false;
  case StmtKind::Return:
  case StmtKind::Jump:
    LastExit = Now;
    return false;
  case StmtKind::Label:
    LastWrite[cast<Label>(S).Holder] = Now;
    return true;
  }
  llvm_unreachable("unknown statement");
}

/// The main program's `stop`, and a `return` that ends a function, are there
/// by custom or by the grammar.
static bool isFormality(const Stmt &S) {
  const auto *Used = dyn_cast<Evaluate>(&S);
  const auto *Ending = Used ? dyn_cast<System>(Used->Value) : nullptr;
  return isa<Return>(S) || (Ending && Ending->Which == Form::Stop);
}

bool FlowChecker::check(Block Statements) {
  bool IsReached = true;
  bool HasWarned = false;
  for (const Stmt *S : Statements) {
    IsReached |= isa<Label>(S) || (HasLabels && !blocksOf(*S).empty());
    if (!IsReached && !isFormality(*S) && !std::exchange(HasWarned, true))
      Diags.report(S->Loc, Diag::Unreachable);
    IsReached &= check(*S);
  }
  return IsReached;
}

void warnAboutFlow(const Program &Checked, Diagnostics &Diags) {
  Needs OfFunctions;
  for (const Function *F : Checked.Functions)
    OfFunctions.add(F->Needed);
  for (const Function *F : everyFunction(Checked))
    FlowChecker(*F, OfFunctions, Diags).check(F->Body);
}

} // namespace biplanc::sema
