//===- CheckPlace.cpp - Resolving names, and what may be assigned ---------===//

#include "Basic/Spelling.h"
#include "Sema/Checker.h"
#include "Sema/Walk.h"

using namespace llvm;

namespace biplanc::sema {

static constexpr std::array<std::pair<StringRef, int64_t>, 16> Constants = {{
    {"LOW", 0},
    {"HIGH", 1},
    {"INPUT", 0},
    {"OUTPUT", 1},
    {"INPUT_PULLUP", 2},
    {"INPUT_PULLDOWN", 3},
    {"SUPPLY", 0},
    {"INTERNAL", 1},
    {"EXTERNAL", 2},
    {"CHANGE", 1},
    {"FALLING", 2},
    {"RISING", 3},
    {"null", 0},
    {"LF", 10},
    {"CR", 13},
    {"EOF", -1},
}};

ArrayRef<std::pair<StringRef, int64_t>> namedConstants() { return Constants; }

const Expr *Checker::refer(SourceLoc Loc, Variable &V) {
  if (V.isGlobal())
    needs().Globals.insert(&V);
  return make<VariableRef>(Loc, &V);
}

const Expr *Checker::resolveVariable(const ast::Variable &E) {
  if (Variable *Local = Current->Scope.lookup(E.Name))
    return refer(E.Loc, *Local);
  bool IsDollar = E.Name.starts_with('$');
  if (Variable *Global =
          IsDollar && !is2021() ? nullptr : Globals.lookup(E.Name, E.Loc))
    return refer(E.Loc, *Global);

  // Its declaration may be in the part of the heading that did not parse.
  if (Current->Written.IsBroken)
    return make<Invalid>(E.Loc);
  SpellingGuess Guess(E.Name);
  if (!Diags.hasTooManyWarnings())
    for (auto [Name, Local] : Current->Scope)
      if (Local)
        Guess.consider(Name);

  if (E.Name.starts_with('#'))
    return error(E.Loc, Diag::UnknownCounter, E.Name,
                 Guess.hintOr("a counter lives only inside its 'for'"));
  if (E.Name == "result")
    return error(E.Loc, Diag::OutsideFunction, "result",
                 "write '@result' for a global");
  // Bodies have been surveyed for globals, so this is in a declaration.
  if (!IsDollar || is2021())
    return error(E.Loc, Diag::NotConstant, "this value");
  if (!inFunction()) {
    Current->Choice.reportForeign(E.Loc, "a '$' global",
                                  "write '@" + E.Name.substr(1).str() + "'",
                                  Diags);
    return make<Invalid>(E.Loc);
  }
  Diags.report(E.Loc, Diag::UndeclaredLocal, E.Name,
               Guess.hintOr("add it to the function's 'locals:'"));
  return refer(E.Loc, *Current->Checked.Locals.emplace_back(
                          declareLocal({E.Loc, E.Name}, Storage::Local)));
}

const Expr *Checker::resolveName(const ast::Name &E) {
  if (Definition *D = functionNamed(&E)) {
    Function &F = D->Checked;
    return F.Binding ? refer(E.Loc, *F.Binding) : functionValue(E.Loc, F);
  }
  auto BuiltIn = [&](int64_t Value) {
    warnIfDefinedInComment(E);
    return constant(E.Loc, Value);
  };
  for (auto [Name, Value] : Constants)
    if (Name == E.Text)
      return BuiltIn(Value);
  if (E.Text == "STRING_SIZE")
    return BuiltIn(Result.StringSize);
  if (auto Pin = Target.PinNames.find(E.Text); Pin != Target.PinNames.end())
    return BuiltIn(Pin->second);
  return reportUnknownName(E, /*IsCalled=*/false);
}

const Expr *Checker::makeElement(SourceLoc Loc, Variable &Array,
                                 const Expr *Index) {
  const auto *Known = dyn_cast<Constant>(Index);
  if (Known && Array.Count &&
      static_cast<uint64_t>(Known->Value) >= Array.Count)
    return error(Index->Loc, Diag::IndexOutOfRange, Known->Value,
                 "'" + Array.Name + "'", Array.Count,
                 &Array == Memory ? "; --mem-size changes that" : "");
  if (Known && Known->Value < 0)
    return error(Index->Loc, Diag::NegativeIndex, Array.Name);
  return make<Element>(Loc, &Array, Index);
}

const Expr *Checker::resolveSubscript(const ast::Subscript &E) {
  const Expr *Base = resolve(E.Base);
  const Expr *Index = checkNumber(E.Index);
  if (isa<Invalid>(Base))
    return Base;
  if (typeOf(Base) == Type::Array)
    return makeElement(E.Loc, *cast<VariableRef>(Base)->Var, Index);
  if (typeOf(Base) != Type::String) {
    const Expr *Reported = error(E.Loc, Diag::NotIndexable);
    if (const auto *Named = dyn_cast<ast::Variable>(E.Base))
      notePrivateNamesakes(Named->Name, Named->Loc);
    return Reported;
  }

  uint64_t Size = Result.StringSize;
  if (const auto *Text = dyn_cast<Literal>(Base))
    Size = std::max<uint64_t>(Size, Text->Text.size());
  if (const auto *Known = dyn_cast<Constant>(Index);
      Known && static_cast<uint64_t>(Known->Value) >= Size)
    return error(Index->Loc, Diag::IndexOutOfRange, Known->Value, "a string",
                 Size, "; --string-size changes that");
  // The library reads no byte past the end of a text.
  needs().StringBytes |= !Current->Checked.IsLibrary;
  return make<StringByte>(E.Loc, Base, Index);
}

const Expr *Checker::checkStep(const ast::Step &E) {
  const Expr *Place =
      require(Type::Number, markWritten(markRead(resolve(E.Place))));
  if (isa<Invalid>(Place))
    return Place;
  return Effects.emplace_back(make<Step>(E.Loc, Place, E.Before, E.After));
}

const Expr *Checker::markRead(const Expr *Place) {
  if (Variable *V = variableBehind(Place); V && !V->FirstRead)
    V->FirstRead = Place->Loc;
  return Place;
}

const Expr *Checker::markWritten(const Expr *Place) {
  if (typeOf(Place) == Type::Array)
    return require(Type::Number, Place);
  needs().StringBytes |= isa<StringByte>(Place);
  if (Variable *V = variableBehind(Place))
    return markWritten(*V, Place->Loc) ? Place : make<Invalid>(Place->Loc);

  const auto *Byte = dyn_cast<StringByte>(Place);
  if (isa<StringEntry>(Byte ? Byte->String : Place))
    WritesAnyString = Current->Checked.WritesStrings = true;
  else if (isa<NumberEntry>(Place))
    WritesAnyNumber = needs().WritesNumberTable = true;
  else if (!isa<Invalid>(Place))
    return error(Place->Loc, Diag::NotAssignable);
  return Place;
}

bool Checker::markWritten(Variable &V, SourceLoc Loc) {
  if (V.Passing == Mode::In) {
    Diags.report(Loc, Diag::ReadOnly, V.Name);
    Diags.report(V.Loc, Diag::DeclaredHere, V.Name);
    return false;
  }
  V.IsWritten = true;
  ++V.Writers;
  if (V.isGlobal())
    needs().WrittenGlobals.insert(&V);
  if (V.Holds == Type::String && (V.isGlobal() || V.isReference()))
    Current->Checked.WritesStrings = true;
  return true;
}

} // namespace biplanc::sema
