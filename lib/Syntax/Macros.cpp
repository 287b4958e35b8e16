//===- Macros.cpp - Defining and expanding macros -------------------------===//

#include "Syntax/Macros.h"
#include "Basic/Limits.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace biplanc {

void declareFunctionsIn(ArrayRef<Token> Tokens, FunctionNames &Names) {
  for (size_t I = 1; I < Tokens.size(); ++I) {
    const Token &Name = Tokens[I];
    if (!Name.is(Tok::Name) || !Tokens[I - 1].is(Tok::Function))
      continue;
    ArrayRef<Token> Before = Tokens.take_front(I - 1);
    if (!Before.empty() &&
        (Before.back().isName("extern") || Before.back().isName("export")))
      Before = Before.drop_back();
    // A `private` that ends a line is a function's name, and a value.
    bool IsPrivate = !Before.empty() && Before.back().isName("private") &&
                     !Tokens[Before.size()].StartsLine &&
                     Name.Text != "private";
    Names.declare(Name.Text, Name.Loc, IsPrivate, *Name.Text.data());
  }
}

/// Whether the line has the form `NAME(x ...) ... x`, as it would in C.
static bool hasParameters(ArrayRef<Token> Line) {
  return Line.size() > 4 && Line[1].is(Tok::LeftParen) && Line[1].Touches &&
         Line[2].is(Tok::Name) && any_of(Line[2].Text, isLower) &&
         Line[3].is(Tok::RightParen, Tok::Comma) &&
         any_of(Line.drop_front(4),
                [&](const Token &T) { return T.isName(Line[2].Text); });
}

void Macros::define(SourceLoc Directive, ArrayRef<Token> Line, bool IsPrivate) {
  if (Line.empty() || !Line[0].is(Tok::Name) || any_of(Line[0].Text, isLower))
    return fail(Line.empty() ? Directive : Line[0].Loc, Diag::BadMacroName);
  if (hasParameters(Line))
    return fail(Line[1].Loc, Diag::MacroWithParameters);
  Defined.define(Line[0].Text, Line[0].Loc, IsPrivate,
                 All.emplace_back(Macro{Line.drop_front()}), Diags);
}

Macros::Macro *Macros::macroNamedBy(const Token &T) const {
  const auto *Found = T.is(Tok::Name) ? Defined.find(T.Text, T.Loc) : nullptr;
  if (!Found ||
      (Sources.isLibrary(Found->File) && Functions.find(T.Text, T.Loc)))
    return nullptr;
  return Found->Declared;
}

void Macros::checkForCycles(Macro &M, unsigned Depth) {
  M.State = Macro::Visiting;
  for (const Token &T : M.Body) {
    Macro *Inner = macroNamedBy(T);
    if (!Inner || Failed)
      continue;
    if (Inner->State == Macro::Visiting)
      return fail(T.Loc, Diag::MacroCycle, T.Text);
    if (Depth + Inner->Depth >= limits::Nesting)
      return fail(T.Loc, Diag::NestedTooDeeply, limits::Nesting);
    if (Inner->State == Macro::Unvisited)
      checkForCycles(*Inner, Depth + 1);
    M.Depth = std::max(M.Depth, Inner->Depth + 1);
  }
  M.State = Macro::Visited;
}

void Macros::checkForCycles() {
  for (Macro &M : All)
    if (M.State == Macro::Unvisited)
      checkForCycles(M, 1);
}

void Macros::expand(Token T, std::vector<Token> &Out) {
  LineStartPending |= T.StartsLine;
  const Macro *M = macroNamedBy(T);
  if (!M) {
    T.StartsLine = std::exchange(LineStartPending, false);
    return Out.push_back(T);
  }
  if (Failed)
    return;
  if ((ExpandedTokens += M->Body.size()) > limits::ExpandedTokens)
    return fail(Sources.outermost(T.Loc), Diag::TooMuchExpansion,
                limits::ExpandedTokens);

  unsigned ID = Sources.addExpansion(T.Text, T.Loc);
  for (const Token &Spelt : M->Body) {
    Token Inner = Spelt;
    Inner.Loc.ExpansionID = ID;
    Inner.Indent = T.Indent;
    if (&Spelt == M->Body.data())
      Inner.Touches = T.Touches;
    expand(Inner, Out);
  }
}

void Macros::expand(std::vector<Token> &Tokens) {
  if (All.empty())
    return;
  std::vector<Token> Written = std::exchange(Tokens, {});
  Tokens.reserve(
      std::min(2 * Written.size(), Written.size() + limits::ExpandedTokens));
  for (const Token &T : Written)
    expand(T, Tokens);
}

} // namespace biplanc
