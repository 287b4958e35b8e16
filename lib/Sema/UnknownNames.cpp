//===- UnknownNames.cpp - What an unknown name was meant to be ------------===//

#include "Basic/Spelling.h"
#include "Sema/Checker.h"
#include "Syntax/ForeignWords.h"
#include "Syntax/LibraryNames.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace biplanc::sema {

std::string Checker::hintForName(const ast::Name &E, bool IsCalled) const {
  StringRef Name = E.Text;
  if (!IsCalled)
    for (char Sigil : {'#', '$', '@', ':'})
      if (std::string Variable = Sigil + Name.str();
          Current->Scope.lookup(Variable) || Globals.find(Variable, E.Loc))
        return "; did you mean '" + Variable + "'?";
  if (std::string Advice = adviceOnLibraryName(Name); !Advice.empty())
    return "; " + Advice;
  if (StringRef Advice = adviceOnConstant(Name); !Advice.empty())
    return "; " + Advice.str();
  if (StringRef Keyword = translateWord(Name); IsCalled && !Keyword.empty())
    return "; did you mean '" + Keyword.str() + "'?";

  SpellingGuess Guess(Name);
  for (StringRef Defined : Functions.namesSeenFrom(E.Loc))
    Guess.consider(Defined);
  for (const FormSpelling &Spelling : formSpellings())
    Guess.consider(Spelling.Words);
  if (IsCalled)
    return Guess.hintOr("define it, or include the file that does");

  for (StringRef Constant : make_first_range(namedConstants()))
    Guess.consider(Constant);
  for (StringRef Pin : make_first_range(Target.PinNames))
    Guess.consider(Pin);
  for (StringRef Macro : Syntax.Macros)
    Guess.consider(Macro);
  Guess.consider("true");
  Guess.consider("false");
  if (none_of(Name, isLower))
    return Guess.hintOr("define it with 'macro " + Name.str() + " value'");
  return Guess.hintOr("a variable has a sigil, as in '@" + Name.str() + "'");
}

/// Finds a comment that was meant to define \p E, or to include its file.
const Directive *Checker::directiveMeantFor(const ast::Name &E) const {
  std::string Advice = adviceOnLibraryName(E.Text);
  for (const ast::File &File : Syntax.Files)
    for (const Directive &D : File.Directives)
      if (D.IsDefine       ? D.Name == E.Text
          : Advice.empty() ? !D.Name.ends_with(".h")
                           : StringRef(Advice).contains(D.translation()))
        return &D;
  return nullptr;
}

void Checker::warnIfDefinedInComment(const ast::Name &E) {
  if (Current->Checked.IsLibrary ||
      !NamesSoughtInComments.insert(E.Text).second)
    return;
  for (const ast::File &File : Syntax.Files)
    for (const Directive &D : File.Directives)
      if (D.IsDefine && D.Name == E.Text)
        Diags.report(D.Loc, Diag::DefineIsComment, D.Name, D.translation());
}

void Checker::notePrivateNamesakes(StringRef Name, SourceLoc Use) {
  auto Note = [&](SourceLoc Declared) {
    if (!Sources.isInLibrary(Declared) &&
        Sources.fileOf(Declared) != Sources.fileOf(Use))
      Diags.report(Declared, Diag::PrivateHere, Name);
  };
  auto NoteAmong = [&](auto Declarations) {
    for (const auto &D : Declarations)
      if (D.IsPrivate)
        Note(D.Loc);
  };
  NoteAmong(Functions.declarationsOf(Name));
  NoteAmong(Globals.declarationsOf(Name));
  for (StringRef Macro : Syntax.PrivateMacros)
    if (Macro == Name)
      Note({Macro.data()});
}

const Expr *Checker::reportUnknownName(const ast::Name &E, bool IsCalled) {
  if (isDigit(E.Text.front()))
    return error(E.Loc, Diag::MalformedNumber, E.Text);
  // A0 and A6 are close, but one is no misspelling of the other.
  if (E.Text.starts_with('A') && E.Text.size() > 1 &&
      all_of(E.Text.drop_front(), isDigit))
    return error(E.Loc, Diag::NoSuchPin, Target.Name, "analog input", E.Text);
  // In a broken heading, the name may be a parameter that lacks its sigil.
  if (Current->Written.IsBroken || !UnknownNames.insert(E.Text).second)
    return make<Invalid>(E.Loc);
  if (const Directive *D = directiveMeantFor(E)) {
    Diags.report(D->Loc, Diag::DirectiveIsComment, D->word(), E.Text,
                 D->translation());
    Diags.report(E.Loc, Diag::UsedHere, E.Text);
    return make<Invalid>(E.Loc);
  }
  Diags.report(E.Loc, IsCalled ? Diag::UnknownFunction : Diag::UnknownName,
               E.Text, hintForName(E, IsCalled));
  notePrivateNamesakes(E.Text, E.Loc);
  return make<Invalid>(E.Loc);
}

} // namespace biplanc::sema
