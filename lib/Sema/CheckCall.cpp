//===- CheckCall.cpp - Binding arguments to parameters --------------------===//

#include "Basic/Spelling.h"
#include "Sema/Checker.h"
#include "Sema/Walk.h"
#include "llvm/ADT/SmallPtrSet.h"

using namespace llvm;

namespace biplanc::sema {

std::optional<SourceLoc> findObstacleToValue(const Function &F) {
  for (const Variable *Parameter : F.Parameters)
    if (Parameter->Holds != Type::Number || Parameter->isReference())
      return Parameter->Loc;
  if (F.Returns == Type::String)
    return F.Loc;
  return std::nullopt;
}

const Expr *Checker::functionValue(SourceLoc Loc, Function &F, bool AsHandler) {
  if (std::optional<SourceLoc> Obstacle = findObstacleToValue(F)) {
    const Expr *Reported = error(Loc, Diag::NotAValue, F.Name);
    Diags.report(*Obstacle, Diag::ObstacleToValue,
                 Obstacle->Spelling == F.Loc.Spelling
                     ? "it returns a string"
                     : "this parameter is no plain or 'in' number");
    return Reported;
  }
  (AsHandler ? needs().Handlers : needs().FunctionValues).insert(&F);
  return make<FunctionValue>(Loc, &F);
}

const Expr *Checker::checkCall(const ast::Call &E) {
  if (isa<ast::RunningFunction>(E.Callee) && inFunction())
    return checkDirectCall(E, Current->Checked);
  const auto *Name = dyn_cast<ast::Name>(E.Callee);
  if (!Name)
    return checkValueCall(E, checkNumber(E.Callee));

  Definition *D = functionNamed(Name);
  if (!D)
    return checkValueCall(E, reportUnknownName(*Name, /*IsCalled=*/true));
  if (D->Written.IsBroken ||
      (!D->Checked.IsLibrary &&
       D->Checked.Parameters.size() > Opts.MaxParameters))
    return checkValueCall(E, make<Invalid>(E.Loc));
  if (D->Checked.Binding)
    return checkValueCall(E, checkNumber(Name));
  return checkDirectCall(E, D->Checked);
}

const Expr *Checker::checkValueCall(const ast::Call &E, const Expr *Callee) {
  // Nothing is known of the parameters, but the arguments have their own
  // errors.
  if (isa<Invalid>(Callee)) {
    for (const ast::Argument &A : E.Arguments)
      resolve(A.Value);
    return Callee;
  }
  SmallVector<const Expr *> Arguments;
  for (const ast::Argument &A : E.Arguments) {
    if (A.Passing != Mode::Plain || !A.Name.empty())
      Diags.report(A.Loc, Diag::ValueCallIsPositional);
    Arguments.push_back(checkNumberOrIndex(A.Value));
  }
  needs().ValueCallSizes.insert(Arguments.size());
  return Effects.emplace_back(
      make<ValueCall>(E.Loc, Callee, Result.Nodes.copy(Arguments)));
}

/// Gives each argument's parameter, or null for an extra one.
std::optional<std::vector<Variable *>>
Checker::bindArguments(const ast::Call &E, const Function &Callee) {
  std::vector<Variable *> Bound;
  bool SawName = false;
  for (const ast::Argument &A : E.Arguments) {
    if (A.Name.empty() && SawName) {
      Diags.report(A.Loc, Diag::PositionalAfterNamed);
      Diags.report(Callee.Loc, Diag::DeclaredHere, Callee.Name);
      return std::nullopt;
    }
    if (A.Name.empty()) {
      size_t Position = Bound.size();
      Bound.push_back(Position < Callee.Parameters.size()
                          ? Callee.Parameters[Position]
                          : nullptr);
      continue;
    }

    SawName = true;
    auto Named = std::ranges::find(Callee.Parameters, A.Name, &Variable::Name);
    if (Named == Callee.Parameters.end()) {
      SpellingGuess Guess(A.Name);
      for (const Variable *Parameter : Callee.Parameters)
        Guess.consider(Parameter->Name);
      Diags.report(A.Loc, Diag::UnknownParameter, Callee.Name, A.Name,
                   Guess.hintOr("use a name from its heading"));
      Diags.report(Callee.Loc, Diag::DeclaredHere, Callee.Name);
      return std::nullopt;
    }
    if (is_contained(Bound, *Named)) {
      Diags.report(A.Loc, Diag::ArgumentGivenTwice, A.Name);
      Diags.report((*Named)->Loc, Diag::DeclaredHere, A.Name);
      return std::nullopt;
    }
    Bound.push_back(*Named);
  }
  return Bound;
}

const Expr *Checker::checkArgument(const ast::Argument &A,
                                   const Function &Callee,
                                   Variable &Parameter) {
  auto Reject = [&](SourceLoc Loc, Diag Kind, auto... Arguments) {
    const Expr *Reported =
        error(Loc, Kind, "'" + Parameter.Name + "'", Arguments...);
    Diags.report(Parameter.Loc, Diag::DeclaredHere, Parameter.Name);
    return Reported;
  };
  if (Parameter.isReference() && A.Passing != Parameter.Passing)
    return Reject(A.Loc, Diag::ModeMissing, keywordOf(Parameter.Passing));
  if (!Parameter.isReference() && A.Passing != Mode::Plain)
    return Reject(A.Loc, Diag::ModeUnwanted, keywordOf(A.Passing));

  const Expr *Value = resolve(A.Value);
  Type Found = typeOf(Value);
  if (Found == Type::String && Parameter.Holds == Type::Number &&
      !Parameter.isReference())
    return stringAsIndex(Value);
  if (Found == Type::Invalid || Found == Type::Nothing)
    return require(Parameter.Holds, Value);
  if (Found != Parameter.Holds)
    return Reject(Value->Loc, Diag::WrongArgument, describe(Parameter.Holds),
                  describe(Found));

  if (Parameter.Passing != Mode::Out)
    markRead(Value);
  if (Found == Type::Array) {
    PassedArrays.push_back(
        {cast<VariableRef>(Value)->Var, &Parameter, A.Loc, Current, &Callee});
    return Value;
  }
  if (!Parameter.isReference())
    return Value;
  if (!isa<VariableRef, NumberEntry, Element, StringByte, StringEntry>(Value) ||
      variableBehind(Value) == EEPROM)
    return Reject(Value->Loc, Diag::ArgumentIsNoVariable,
                  keywordOf(Parameter.Passing));
  return markWritten(Value);
}

const Expr *Checker::omittedArgument(const ast::Call &E, const Function &Callee,
                                     const Variable &Parameter) {
  if (Parameter.Default)
    return Parameter.Default;
  bool Required = Parameter.isReference() || Parameter.Holds == Type::Array ||
                  any_of(E.Arguments, [](const ast::Argument &A) {
                    return !A.Name.empty();
                  });
  bool IsString = Parameter.Holds == Type::String;
  if (Required)
    Diags.report(E.Loc, Diag::ArgumentRequired, Callee.Name, Parameter.Name);
  else
    Diags.report(E.Loc, Diag::ArgumentMissing, Callee.Name, Parameter.Name,
                 IsString ? "empty" : "0");
  Diags.report(Parameter.Loc, Diag::DeclaredHere, Parameter.Name);
  return IsString ? make<Literal>(E.Loc, "") : constant(E.Loc, 0);
}

const Expr *Checker::checkDirectCall(const ast::Call &E, Function &Callee) {
  std::optional<std::vector<Variable *>> Bound = bindArguments(E, Callee);
  if (!Bound)
    return checkValueCall(E, make<Invalid>(E.Loc));

  SmallVector<Argument> Arguments;
  SmallVector<size_t> EffectsAfter;
  for (auto [A, Parameter] : zip(E.Arguments, *Bound)) {
    if (!Parameter && A.Passing != Mode::Plain)
      Diags.report(A.Loc, Diag::ModeUnwanted, "an extra argument",
                   keywordOf(A.Passing));
    const Expr *Value = Parameter ? checkArgument(A, Callee, *Parameter)
                                  : checkNumberOrIndex(A.Value);
    Arguments.push_back({Value, Parameter, /*IsWritten=*/true});
    EffectsAfter.push_back(Effects.size());
  }

  if (auto Extra = find(*Bound, nullptr);
      Extra != Bound->end() && !Callee.PassedArguments) {
    Diags.report(E.Arguments[Extra - Bound->begin()].Loc, Diag::ArgumentDropped,
                 Callee.Name);
    Diags.report(Callee.Loc, Diag::DeclaredHere, Callee.Name);
  }

  // The callee reads a string while it runs, and must see it as it was passed.
  Call *Made = make<Call>(E.Loc, &Callee, ArrayRef<Argument>());
  Effects.push_back(Made);
  for (auto [A, Since] : zip(Arguments, EffectsAfter))
    if (typeOf(A.Value) == Type::String && !A.Parameter->isReference())
      A.Value = holdString(A.Value, Since);

  SmallPtrSet<const Variable *, 8> Given(from_range, *Bound);
  for (Variable *Parameter : Callee.Parameters)
    if (!Given.contains(Parameter))
      Arguments.push_back({omittedArgument(E, Callee, *Parameter), Parameter,
                           /*IsWritten=*/false});
  Current->Checked.Callees.insert(&Callee);
  if (Callee.IsLibrary)
    CallsOfLibrary[&Current->Checked].push_back(Made);
  Made->Arguments = Result.Nodes.copy(Arguments);
  return Made;
}

} // namespace biplanc::sema
