//===- Editions.cpp - Finding a file's edition from its text --------------===//

#include "Syntax/Editions.h"
#include "Basic/Limits.h"
#include "Syntax/Lexer.h"

using namespace llvm;

namespace biplanc {
namespace {

/// Looks at a file's tokens one by one.
class MarkFinder {
public:
  std::optional<EditionChoice> visit(const Token &T);

  /// Whether the `#name` about to be visited could also be a counter, whose
  /// `for` a macro hides or has yet to come.
  bool mayBeCounter(const Token &T) const {
    return !T.StartsLine && !Previous.is(Tok::For) &&
           (InMacro || Previous.is(Tok::Name));
  }
  bool sawDefinition() const { return SawDefinition; }
  bool isAfterFor() const { return Previous.is(Tok::For); }

private:
  std::optional<Edition> editionShownBy(const Token &T) const;

  Token Previous;
  bool InMacro = false;
  bool InExtern = false;
  bool SawDefinition = false;
};

} // namespace

std::optional<Edition> MarkFinder::editionShownBy(const Token &T) const {
  bool AfterFor = Previous.is(Tok::For);
  if (T.is(Tok::SlashComment, Tok::Done) || (AfterFor && T.isVariable('#')))
    return Edition::Of2026;
  if (T.is(Tok::HashComment) || T.isVariable('#') ||
      (AfterFor && T.isVariable('$')))
    return Edition::Of2021;
  return std::nullopt;
}

std::optional<EditionChoice> MarkFinder::visit(const Token &T) {
  // A $name in the main program is a global, unless it names an argument.
  if (Previous.isVariable('$') && !SawDefinition && !InMacro && !InExtern &&
      !T.isName("with"))
    return {{Edition::Of2021, Previous.Loc}};
  if (std::optional<Edition> Year = editionShownBy(T))
    return {{*Year, T.Loc}};

  InMacro = T.is(Tok::Macro) || (InMacro && !T.StartsLine);
  if (T.is(Tok::Function) && !InMacro)
    (Previous.Text == "extern" ? InExtern : SawDefinition) = true;
  InExtern &= !T.is(Tok::RightParen);
  Previous = T;
  return std::nullopt;
}

/// Visits tokens until \p Visit gives false.
static void scan(Lexer &Probe, function_ref<bool(const Token &)> Visit) {
  // Each string that never ends costs a search of the rest of the file.
  for (unsigned Errors = 0; Errors <= limits::ReportedErrors;) {
    Token T = Probe.next();
    Errors += T.is(Tok::Invalid) && T.Text.starts_with('"');
    if (!Visit(T) || T.is(Tok::EndOfFile))
      return;
  }
}

/// Finds a `done` that comes before any comment of 2021.
static SourceLoc findDone(Lexer &Probe) {
  SourceLoc Found;
  bool InMacro = false, AfterFor = false, HasCounters = false;
  scan(Probe, [&](const Token &T) {
    HasCounters |= std::exchange(AfterFor, T.is(Tok::For)) && T.isVariable('#');
    InMacro = T.is(Tok::Macro) || (InMacro && !T.StartsLine);
    if (T.is(Tok::Done) && !InMacro)
      Found = T.Loc;
    return !Found &&
           (!T.Text.starts_with('#') || (HasCounters && T.isVariable('#')));
  });
  return Found;
}

std::optional<EditionChoice> findEditionMark(StringRef Text) {
  Lexer Probe(Text);
  MarkFinder Finder;
  std::optional<EditionChoice> Mark, LikelyComment;
  scan(Probe, [&](const Token &T) {
    if (T.is(Tok::Directive) || (T.isVariable('#') && Finder.mayBeCounter(T))) {
      if (!LikelyComment)
        LikelyComment = {Edition::Of2021, T.Loc};
      Probe.skipRestOfLine();
      return true;
    }
    bool IsLoopVariable = Finder.isAfterFor() && T.isVariable('$');
    Mark = Finder.visit(T);
    // The file is then valid in neither, and one sigil is the smaller slip.
    if (SourceLoc Done = IsLoopVariable ? findDone(Probe) : SourceLoc())
      Mark = {Edition::Of2026, Done};
    return !Mark;
  });
  return Mark ? Mark : LikelyComment;
}

EditionChoice chooseEdition(ArrayRef<Token> Tokens, StringRef Path) {
  MarkFinder Finder;
  for (const Token &T : Tokens)
    if (std::optional<EditionChoice> Mark = Finder.visit(T))
      return *Mark;
  bool Old = Finder.sawDefinition() || Path.ends_with_insensitive(".bpl");
  return {Old ? Edition::Of2021 : Edition::Of2026, {}};
}

void EditionChoice::explain(Diagnostics &Diags) const {
  if (Mark)
    Diags.report(Mark, Diag::EditionMark, static_cast<unsigned>(Year));
}

void EditionChoice::reportForeign(SourceLoc Loc, StringRef What,
                                  StringRef Remedy, Diagnostics &Diags) const {
  Diags.reportOnce(Loc, Diag::ForeignSyntax, What, static_cast<unsigned>(Year),
                   Remedy);
  explain(Diags);
}

void EditionChoice::reportForeignComment(SourceLoc Loc,
                                         Diagnostics &Diags) const {
  if (Year == Edition::Of2021)
    reportForeign(Loc, "a '//' comment", "start it with '#'", Diags);
  else
    reportForeign(Loc, "a '#' comment", "start it with '//'", Diags);
}

} // namespace biplanc
