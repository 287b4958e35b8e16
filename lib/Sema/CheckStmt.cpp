//===- CheckStmt.cpp - Checking statements --------------------------------===//

#include "Basic/Limits.h"
#include "Sema/Checker.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace biplanc::sema {

void Checker::checkBody() {
  Function &F = Current->Checked;
  for (Variable *Parameter : F.Parameters) {
    if (Variable *Global = Parameter->StandsInFor) {
      markWritten(refer(Parameter->Loc, *Global));
      Current->Scope[Global->Name] = Global;
    }
  }
  F.Body = checkBlock(Current->Written.Body);
}

Block Checker::checkBlock(ast::Block Statements) {
  SmallVector<const Stmt *> Checked;
  for (const ast::Stmt *S : Statements)
    if (const Stmt *One =
            Diags.hasTooManyErrors() ? nullptr : checkStatement(S))
      Checked.push_back(One);
  return Result.Nodes.copy(Checked);
}

const Stmt *Checker::checkStatement(const ast::Stmt *S) {
  switch (S->Kind) {
  case ast::StmtKind::Evaluate:
    return make<Evaluate>(S->Loc, resolve(cast<ast::Evaluate>(S)->Value));
  case ast::StmtKind::Assign:
    return checkAssign(*cast<ast::Assign>(S));
  case ast::StmtKind::If:
    return checkIf(*cast<ast::If>(S));
  case ast::StmtKind::While: {
    const auto *Loop = cast<ast::While>(S);
    const Expr *Condition = checkNumber(Loop->Condition);
    SaveAndRestore InLoop(LoopDepth, LoopDepth + 1);
    return make<While>(S->Loc, Condition, checkBlock(Loop->Body));
  }
  case ast::StmtKind::For:
    return checkFor(*cast<ast::For>(S));
  case ast::StmtKind::Atomic: {
    SaveAndRestore Held(InAtomic, true);
    needs().HasAtomic = true;
    return make<Atomic>(S->Loc, checkBlock(cast<ast::Atomic>(S)->Body));
  }
  case ast::StmtKind::Break:
  case ast::StmtKind::Continue:
    if (!LoopDepth)
      Diags.report(S->Loc, Diag::OutsideLoop,
                   isa<ast::Break>(S) ? "break" : "continue");
    return make<LeaveTurn>(S->Loc, isa<ast::Break>(S));
  case ast::StmtKind::Return:
    return checkReturn(*cast<ast::Return>(S));
  case ast::StmtKind::Label:
    return checkLabel(*cast<ast::Label>(S));
  case ast::StmtKind::Jump:
    return make<Jump>(S->Loc, checkNumber(cast<ast::Jump>(S)->Target));
  }
  llvm_unreachable("unknown statement");
}

const Stmt *Checker::checkIf(const ast::If &S) {
  SmallVector<Arm, 1> Arms;
  for (const ast::Arm &A : S.Arms)
    Arms.push_back({A.Loc, checkNumber(A.Condition), checkBlock(A.Body)});
  return make<If>(S.Loc, Result.Nodes.copy(Arms), checkBlock(S.Else));
}

const Stmt *Checker::checkCompound(const ast::Assign &S, BinaryOp Op) {
  const Expr *Target = markWritten(markRead(resolve(S.Target)));
  bool IsString = typeOf(Target) == Type::String;
  if (const auto *Item = dyn_cast<ast::System>(S.Value);
      Item && Item->Which == Form::Char) {
    if (typeOf(Target) == Type::Number)
      Diags.report(Item->Loc, Diag::CharForNumber);
    return make<Assign>(S.Loc, Target, checkSystem(*Item), Op);
  }

  const Expr *Value = checkValue(S.Value);
  if (IsString && Op != BinaryOp::Add)
    Diags.report(S.Loc, Diag::OperatorOnStrings,
                 spellingOf(infoOf(Op).Spelling).str() + "=");
  else if (IsString && typeOf(Value) == Type::Number)
    Diags.report(Value->Loc, Diag::AppendOfNumber);
  else if (typeOf(Target) == Type::Number)
    Value = require(Type::Number, Value);
  if (Op == BinaryOp::Divide || Op == BinaryOp::Remainder)
    warnAboutWrappedLiteral(S.Value);
  return make<Assign>(S.Loc, Target, Value, Op);
}

const Stmt *Checker::checkAssign(const ast::Assign &S) {
  if (S.Op)
    return checkCompound(S, *S.Op);
  const Expr *Target = markWritten(resolve(S.Target));
  const auto *Stored = dyn_cast<Element>(Target);
  const Expr *Value = nullptr;
  if (isa<Invalid>(Target)) {
    Value = checkValue(S.Value);
  } else if (typeOf(Target) == Type::String) {
    Value = checkString(S.Value);
  } else if (isa<StringByte>(Target)) {
    Value = checkValue(S.Value);
    if (const auto *Text = dyn_cast<Literal>(Value))
      Value = constant(Text->Loc,
                       Text->Text.empty() ? 0 : *Text->Text.bytes_begin());
    else if (typeOf(Value) == Type::String)
      Value = make<StringByte>(Value->Loc, Value, constant(Value->Loc, 0));
  } else if (Stored && Stored->Array->OfBytes) {
    Value = checkNumber(S.Value);
  } else {
    Value = checkNumberOrIndex(S.Value);
  }
  if (isa<StringByte>(Target) || (Stored && Stored->Array->OfBytes))
    warnIfNoByte(Value);
  return make<Assign>(S.Loc, Target, Value);
}

void Checker::warnIfNoByte(const Expr *Value) {
  const auto *Known = dyn_cast<Constant>(Value);
  if (Known && !isInt<8>(Known->Value) && !isUInt<8>(Known->Value))
    Diags.report(Known->Loc, Diag::ConstantOverflows, 8, Known->Value & 0xFF,
                 "a byte holds 0 to 255");
}

const Stmt *Checker::checkFor(const ast::For &S) {
  const Expr *Start = S.Start ? checkNumber(S.Start) : constant(S.Loc, 0);
  const Expr *Limit = checkNumber(S.Limit);
  warnAboutWrappedLiteral(S.Limit);
  const Expr *Step = S.Step ? checkNumber(S.Step) : nullptr;

  // A counter named like a global stands in for it.
  StringRef Name = S.Counter->Name;
  Variable *Counter = Name.starts_with('$') && is2021()
                          ? Globals.lookup(Name, S.Counter->Loc)
                          : nullptr;
  if (Counter)
    markWritten(refer(S.Counter->Loc, *Counter));
  else
    Counter = makeVariable(Name, S.Counter->Loc, Type::Number, Storage::Local);

  For *Loop = make<For>(S.Loc, Counter, Start, Limit, Step, is2021());
  Variable *Hidden = std::exchange(Current->Scope[Name], Counter);
  SaveAndRestore InLoop(LoopDepth, LoopDepth + 1);
  SaveAndRestore<const For *> InFor(InnermostFor, Loop);
  // Without its counter's name, the body would be full of unknown ones.
  if (!Name.empty())
    Loop->Body = checkBlock(S.Body);
  Current->Scope[Name] = Hidden;
  return Loop;
}

const Stmt *Checker::checkReturn(const ast::Return &S) {
  const Function &F = Current->Checked;
  if (!inFunction()) {
    Diags.report(S.Loc, Diag::OutsideFunction, "return",
                 "'stop' ends the program");
    return nullptr;
  }
  const Expr *Value = S.Value ? checkValue(S.Value) : nullptr;
  if (!Value || isa<Invalid>(Value) || typeOf(Value) == F.Returns)
    return make<Return>(S.Loc, Value);

  Diags.report(Value->Loc, Diag::WrongResult, describe(typeOf(Value)), F.Name,
               describe(F.Returns));
  auto Other = find_if(Current->Facts.ReturnedValues,
                       [&](const ast::Expr *E) { return looksLikeString(E); });
  if (Current->Written.Returns || Other == Current->Facts.ReturnedValues.end())
    Diags.report(F.Loc, Diag::DeclaredHere, F.Name);
  else
    Diags.report((*Other)->Loc, Diag::StringResultHere);
  return nullptr;
}

const Stmt *Checker::checkLabel(const ast::Label &S) {
  const auto *Ref = dyn_cast<VariableRef>(resolveVariable(*S.Holder));
  if (!Ref)
    return nullptr;
  if (InAtomic)
    Diags.report(S.Loc, Diag::LabelInAtomic);
  Variable &Holder = *Ref->Var;
  if (!Holder.isGlobal() || Holder.Holds != Type::Number ||
      Current->Scope.lookup(S.Holder->Name)) {
    Diags.report(Ref->Loc, Diag::BadLabel, Holder.Name);
    return nullptr;
  }
  static_assert(FirstLabelValue + limits::TableEntries <= FirstFunctionValue);
  if (LabelOfHolder.size() == limits::TableEntries)
    Diags.report(S.Loc, Diag::TooManyLabels, limits::TableEntries);
  int64_t Value = FirstLabelValue + LabelOfHolder.size();
  if (auto [It, IsNew] = LabelOfHolder.try_emplace(&Holder, Ref->Loc); !IsNew) {
    Diags.report(Ref->Loc, Diag::Redefinition, Holder.Name);
    Diags.report(It->second, Diag::FirstDefinition);
    return nullptr;
  }
  Holder.Initial = Result.Nodes.copy(std::array{constant(S.Loc, Value)});
  return Current->Checked.Labels.emplace_back(
      make<Label>(S.Loc, &Holder, Value, InnermostFor));
}

} // namespace biplanc::sema
