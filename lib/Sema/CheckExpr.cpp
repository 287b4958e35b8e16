//===- CheckExpr.cpp - Checking operators and the types of values ---------===//

#include "Sema/Checker.h"
#include "Sema/Fold.h"
#include "Sema/Grouping.h"

using namespace llvm;

namespace biplanc::sema {

/// Checks an expression of any type, without yet counting a place as read.
const Expr *Checker::resolve(const ast::Expr *E) {
  if (Diags.hasTooManyErrors())
    return make<Invalid>(E->Loc);
  switch (E->Kind) {
  case ast::ExprKind::Error:
    return make<Invalid>(E->Loc);
  case ast::ExprKind::Number:
    return constant(E->Loc, cast<ast::Number>(E)->Value);
  case ast::ExprKind::String:
    return make<Literal>(E->Loc, cast<ast::String>(E)->Text);
  case ast::ExprKind::Variable:
    return resolveVariable(*cast<ast::Variable>(E));
  case ast::ExprKind::Name:
    return resolveName(*cast<ast::Name>(E));
  case ast::ExprKind::RunningFunction:
    if (!inFunction())
      return error(E->Loc, Diag::OutsideFunction, "_func", "name the function");
    return functionValue(E->Loc, Current->Checked);
  case ast::ExprKind::PassedArguments:
    if (!Current->Checked.PassedArguments)
      return error(E->Loc, Diag::OutsideFunction, "_args",
                   "the program's own are 'args[i]'");
    return refer(E->Loc, *Current->Checked.PassedArguments);
  case ast::ExprKind::TableEntry:
    return checkTableEntry(*cast<ast::TableEntry>(E));
  case ast::ExprKind::Subscript:
    return resolveSubscript(*cast<ast::Subscript>(E));
  case ast::ExprKind::Call:
    return checkCall(*cast<ast::Call>(E));
  case ast::ExprKind::Paren:
    return resolve(cast<ast::Paren>(E)->Inner);
  case ast::ExprKind::Unary:
    return checkUnary(*cast<ast::Unary>(E));
  case ast::ExprKind::Binary:
    return checkBinary(*cast<ast::Binary>(E));
  case ast::ExprKind::Step:
    return checkStep(*cast<ast::Step>(E));
  case ast::ExprKind::System:
    return checkSystem(*cast<ast::System>(E));
  }
  llvm_unreachable("unknown expression");
}

const Expr *Checker::require(Type Wanted, const Expr *E) {
  Type Found = typeOf(E);
  if (Found == Wanted || Found == Type::Invalid)
    return E;
  if (Found == Type::Nothing) {
    const Function &Callee = *cast<Call>(E)->Callee;
    const Expr *Reported = error(E->Loc, Diag::NoResult, Callee.Name);
    Diags.report(Callee.Loc, Diag::DeclaredHere, Callee.Name);
    return Reported;
  }
  if (Found == Type::Array)
    return error(E->Loc, Diag::ArrayAsValue, cast<VariableRef>(E)->Var->Name);
  if (const auto *Text = dyn_cast<Literal>(E); Text && Text->Text.size() == 1)
    return error(E->Loc, Diag::CharacterAsString);
  if (const auto *Read = dyn_cast<System>(E);
      Read && is_contained({Form::Input, Form::InputPoll}, Read->Which))
    return error(E->Loc, Diag::InputAsString);
  return error(E->Loc, Found == Type::String ? Diag::StringAsNumber
                                             : Diag::NumberAsString);
}

/// Checks a number or a string.
const Expr *Checker::checkValue(const ast::Expr *E) {
  const Expr *Value = markRead(resolve(E));
  return typeOf(Value) == Type::String ? Value : require(Type::Number, Value);
}

const Expr *Checker::checkNumber(const ast::Expr *E) {
  return require(Type::Number, checkValue(E));
}

const Expr *Checker::checkString(const ast::Expr *E) {
  return require(Type::String, checkValue(E));
}

const Expr *Checker::checkNumberOrIndex(const ast::Expr *E) {
  const Expr *Value = resolve(E);
  if (typeOf(Value) == Type::String)
    return stringAsIndex(Value);
  return require(Type::Number, markRead(Value));
}

const Expr *Checker::indexOf(const Expr *E) {
  if (const auto *Ref = dyn_cast<VariableRef>(E)) {
    if (Ref->Var->Index)
      return constant(E->Loc, *Ref->Var->Index);
    if (Ref->Var->Holds != Type::String)
      return error(E->Loc, Diag::NoIndex);
    if (Ref->Var->isGlobal())
      needs().LentGlobals.insert(Ref->Var);
    else
      needs().LentStrings = true;
    Ref->Var->IsLent = true;
  } else if (const auto *Text = dyn_cast<Literal>(E)) {
    needs().IndexedLiterals.insert(Text->Text);
  } else if (isa<ProgramArgument>(E)) {
    needs().IndexedArguments = true;
  } else if (!isa<NumberEntry, StringEntry>(E)) {
    return isa<Invalid>(E) ? E : error(E->Loc, Diag::NoIndex);
  }
  return make<IndexOf>(E->Loc, E);
}

const Expr *Checker::stringAsIndex(const Expr *String) {
  return *Result.StringIndexes.insert(indexOf(String)).first;
}

const Expr *Checker::checkUnary(const ast::Unary &E) {
  warnAboutGrouping(E, Diags);
  const Expr *Operand = checkNumber(E.Operand);
  if (const auto *Known = dyn_cast<Constant>(Operand))
    return constant(E.Loc, fold(E.Op, Known->Value, Opts.IntBits));
  return isa<Invalid>(Operand) ? Operand : make<Unary>(E.Loc, E.Op, Operand);
}

const Expr *Checker::makeBinary(SourceLoc Loc, BinaryOp Op, const Expr *Left,
                                const Expr *Right) {
  if (isa<Invalid>(Left) || isa<Invalid>(Right))
    return make<Invalid>(Loc);
  const auto *L = dyn_cast<Constant>(Left);
  const auto *R = dyn_cast<Constant>(Right);
  if (L && R) {
    if (std::optional<int64_t> Value =
            fold(Op, L->Value, R->Value, Opts.IntBits)) {
      if (overflows(Op, L->Value, R->Value, Opts.IntBits))
        Diags.report(Loc, Diag::ConstantOverflows, Opts.IntBits, *Value,
                     "use smaller units, or more --int-bits");
      return constant(L->Loc, *Value);
    }
  }
  return make<Binary>(Loc, Op, Left, Right);
}

/// A literal may fill the sign bit. That suits a mask or a hash, but not \p E,
/// whose size matters.
void Checker::warnAboutWrappedLiteral(const ast::Expr *E) {
  const auto *Written = dyn_cast<ast::Number>(ignoreParens(E));
  if (Written && Written->Value < 0 && Written->IsDecimal)
    Diags.report(E->Loc, Diag::ConstantOverflows, Opts.IntBits, Written->Value,
                 "use smaller units, or more --int-bits");
}

const Expr *Checker::checkBinary(const ast::Binary &E) {
  if (E.Op == BinaryOp::Add)
    return checkSum(E);
  if (E.Op == BinaryOp::Divide || E.Op == BinaryOp::Remainder ||
      isOrdering(E.Op))
    for (const ast::Expr *Side : {E.Left, E.Right})
      warnAboutWrappedLiteral(Side);
  warnAboutGrouping(E, Diags);
  const Expr *Left = checkValue(E.Left);
  size_t AfterLeft = Effects.size();
  const Expr *Right = checkValue(E.Right);
  if (isa<Invalid>(Left) || isa<Invalid>(Right))
    return make<Invalid>(E.Loc);

  if (typeOf(Left) == Type::String && typeOf(Right) == Type::String) {
    Left = holdString(Left, AfterLeft);
    const Expr *Equal = make<TextEqual>(E.Loc, Left, Right);
    if (E.Op == BinaryOp::Equal)
      return Equal;
    if (E.Op == BinaryOp::NotEqual)
      return make<Unary>(E.Loc, UnaryOp::Not, Equal);
    return error(E.Loc, Diag::OperatorOnStrings,
                 spellingOf(infoOf(E.Op).Spelling));
  }
  return makeBinary(E.Loc, E.Op, require(Type::Number, Left),
                    require(Type::Number, Right));
}

/// Gives a number, or else null, having added a string's pieces to \p Joined.
/// A whole chain shares that list, or a long one would take quadratic time.
const Expr *Checker::checkAddend(const ast::Expr *E, Pieces &Joined) {
  const auto *Sum = dyn_cast<ast::Binary>(ignoreParens(E));
  if (!Sum || Sum->Op != BinaryOp::Add) {
    const Expr *Value = checkValue(E);
    if (typeOf(Value) != Type::String)
      return Value;
    Joined.emplace_back(Value, Effects.size());
    return nullptr;
  }
  warnAboutGrouping(*Sum, Diags);
  const Expr *Left = checkAddend(Sum->Left, Joined);
  const Expr *Right = checkAddend(Sum->Right, Joined);
  if (Left && Right)
    return makeBinary(Sum->Loc, BinaryOp::Add, Left, Right);
  const Expr *Number = Left ? Left : Right;
  if (!Number || isa<Invalid>(Number))
    return Number;
  return error(Sum->Loc, Diag::JoinWithNumber);
}

const Expr *Checker::checkSum(const ast::Binary &E) {
  Pieces Joined;
  if (const Expr *Number = checkAddend(&E, Joined))
    return Number;
  SmallVector<const Expr *> Held;
  for (auto [Piece, Since] : Joined)
    Held.push_back(holdString(Piece, Since));
  return make<Join>(Held.front()->Loc, Result.Nodes.copy(Held));
}

} // namespace biplanc::sema
