//===- ParseRecovery.cpp - Carrying on after a syntax error ---------------===//
//
// The aim is one message for each mistake: guess what was meant where the text
// allows it, and otherwise skip to where parsing is safe again.
//
//===----------------------------------------------------------------------===//

#include "Basic/Spelling.h"
#include "Syntax/ForeignWords.h"
#include "Syntax/LibraryNames.h"
#include "Syntax/Parser.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace biplanc {

SourceLoc Parser::endOfLastToken() const {
  const Token &Last = Tokens[Position - 1];
  // A corrected keyword's text is not the source's.
  if (Last.Loc.Spelling != Last.Text.data())
    return Last.Loc;
  return {Last.Text.end(), Last.Loc.ExpansionID};
}

bool Parser::expected(const Twine &What) {
  // What is missing belongs to the line that has just ended, if one has.
  const Token &Found = peek();
  if (Position > StatementStart &&
      (Found.StartsLine || Found.is(Tok::EndOfFile)))
    return error(endOfLastToken(), Diag::Expected, What.str(),
                 "the end of the line");
  return error(Found.Loc, Diag::Expected, What.str(),
               Found.is(Tok::StringLiteral) ? "a string"
                                            : "'" + Found.Text.str() + "'");
}

void Parser::giveUp() {
  GaveUp = true;
  Position = Tokens.size() - 1;
}

void Parser::giveUpPast(unsigned Limit, unsigned Count, Diag Kind) {
  if (Count <= Limit || GaveUp)
    return;
  Diags.report(peek().Loc, Kind, Limit);
  giveUp();
}

void Parser::skipRestOfLine() {
  while (!peek().StartsLine && !at(Tok::EndOfFile))
    take();
}

void Parser::skipToStatement() {
  if (Diags.hasTooManyErrors())
    giveUp();
  // What the lexer rejected has spoilt the rest of its statement.
  Lost |= at(Tok::Invalid);
  if (!std::exchange(Lost, false))
    return;
  for (;; take()) {
    // Where braces make the blocks, nothing that follows will fit.
    if (peek().Text == "{")
      return giveUp();
    if (at(Tok::EndOfFile, Tok::If, Tok::For, Tok::While, Tok::Atomic,
           Tok::Return) ||
        atCloser() || atDeclaration())
      return;
    // A line that starts with a value or an operator continues the last one.
    if (peek().StartsLine && !at(Tok::And, Tok::Or) &&
        (findKeyword(peek().Text) ||
         at(Tok::Name, Tok::Variable, Tok::AtBracket, Tok::DollarBracket,
            Tok::ColonBracket, Tok::PlusPlus, Tok::MinusMinus)))
      return;
  }
}

/// Turns a misspelt word at the start of a statement into the keyword that was
/// meant, so that its block still opens or closes.
void Parser::correctKeyword() {
  if (!at(Tok::Name) || namesFunction(peek()) ||
      peek(1).is(Tok::Equal, Tok::CompoundEqual))
    return;
  Token &Word = Tokens[Position];

  SpellingGuess Guess(Word.Text);
  for (const Keyword &Key : keywords())
    if (!findBinaryOperator(Key.Kind) ||
        Word.Text.equals_insensitive(Key.Spelling))
      Guess.consider(Key.Spelling);
  std::string Advice = adviceOnLibraryName(Word.Text);
  // Sema has a better view of what looks like a call.
  if (peek(1).is(Tok::LeftParen) && !Advice.empty())
    return;
  if (Advice.empty())
    Advice = adviceOnWord(Word.Text);
  StringRef Meant = translateWord(Word.Text);
  if (Meant.empty() && Advice.empty())
    Meant = Guess.best();
  if (peek(1).is(Tok::LeftParen) && Advice.empty() &&
      (Meant.empty() ||
       (peek(1).Touches && !Word.Text.equals_insensitive(Meant))))
    return;

  if (Advice.empty())
    Advice = "a statement starts with a keyword, a variable or a call";
  Diags.report(Word.Loc, Diag::UnknownWord, Word.Text,
               Meant.empty() ? "; " + Advice
                             : "; did you mean '" + Meant.str() + "'?");
  if (Word.Text.equals_insensitive("rem")) {
    // Its line is prose, in which keywords mean nothing.
    for (size_t I = Position + 1;
         !Tokens[I].StartsLine && !Tokens[I].is(Tok::EndOfFile); ++I)
      Tokens[I].Kind = Tok::Invalid;
  }
  if (const Keyword *Key = findKeyword(Meant);
      Key && !findBinaryOperator(Key->Kind)) {
    Word.Kind = Key->Kind;
    Word.Text = Key->Spelling;
  } else {
    Word.Kind = Tok::Invalid;
  }
}

/// Whether a block that waits for \p Closer ends at \p Found.
static bool closes(Tok Found, Tok Closer) {
  return Found == Closer ||
         (Closer == Tok::Else && (Found == Tok::Elif || Found == Tok::End));
}

/// How many more blocks \p Tokens close than they open.
static int surplusClosers(ArrayRef<Token> Tokens, bool CountFunctions) {
  int Surplus = 0;
  for (const Token &T : Tokens) {
    Surplus += T.is(Tok::End, Tok::Next) -
               T.is(Tok::If, Tok::For, Tok::While, Tok::Atomic);
    if (CountFunctions)
      Surplus += T.is(Tok::Done, Tok::Extern) - T.is(Tok::Function);
  }
  return Surplus;
}

bool Parser::atBlockEnd() const {
  Tok Found = peek().Kind;
  if (Found == Tok::EndOfFile || closes(Found, Closers.back()))
    return true;
  // Here `end` is meant to close the function.
  if (Closers.back() == Tok::Return && at(Tok::End) &&
      peek(1).is(Tok::EndOfFile, Tok::Function, Tok::Export, Tok::Private))
    return true;
  if (!atCloser() && !atDefinition())
    return false;

  // Either this token is out of place or a closer is missing before it. The
  // rest of the file tells which: it has a closer for each open block, or not.
  int Open = Closers.size() - is_contained(Closers, Tok::Return);
  int Closed =
      surplusClosers(ArrayRef(Tokens).drop_front(Position), FunctionsEndAtDone);
  if (atDefinition())
    return Closed < std::max(Open, 1);
  return at(Tok::Elif, Tok::Else) ? Closed < Open : Closed <= Open && Open;
}

/// Whether a condition, and not a statement, starts at this place.
bool Parser::startsCondition(size_t Ahead) {
  SaveAndRestore There(Position, std::min(Position + Ahead, Tokens.size() - 1));
  return atExpression() && !peek(1).is(Tok::Equal, Tok::CompoundEqual);
}

/// Rejects the `if` of `end if`, and the variable of `next #i`.
void Parser::rejectWordAfter(const Token &Closer) {
  const Token &After = peek(1);
  if (peek().StartsLine || !(After.StartsLine || After.is(Tok::EndOfFile)))
    return;
  // Either could also start a statement that goes on in the next line.
  if (peek().Text.equals_insensitive("if")
          ? !startsCondition(1)
          : at(Tok::Variable) && !After.is(Tok::Equal, Tok::CompoundEqual,
                                           Tok::LeftBracket, Tok::LeftParen))
    Diags.report(take().Loc, Diag::WordAfterCloser, Closer.Text);
}

void Parser::closeBlock(Tok Closer, const Token &Opening) {
  if (at(Closer)) {
    const Token &Closing = take();
    if (Closing.Indent < Opening.Indent &&
        (!Misaligned || Misaligned < &Opening))
      Misaligned = &Opening;
    return rejectWordAfter(Closing);
  }
  if (GaveUp)
    return;
  // The end of the file is on no line that could be shown.
  bool AtEnd = at(Tok::EndOfFile);
  Diags.report(AtEnd ? endOfLastToken() : peek().Loc, Diag::UnclosedBlock,
               spellingOf(Closer), Opening.Text,
               AtEnd ? "the end of the file"
                     : "this '" + peek().Text.str() + "'");
  Diags.report(Opening.Loc, Diag::OpenedHere, Opening.Text);
  if (Closer == Tok::Return && at(Tok::End) &&
      File.Choice.Year != Edition::Of2021)
    Diags.report(peek().Loc, Diag::FunctionsCanEndAtDone);
  // An inner block may have taken the closer that was meant for this one.
  auto IsInner = [&](const Token *T) {
    return T && T > &Opening && T->is(Tok::If) == Opening.is(Tok::If) &&
           !Opening.is(Tok::Function);
  };
  if (IsInner(LastElseIf))
    Diags.report(LastElseIf->Loc, Diag::ElseIfNeedsEnd);
  else if (IsInner(Misaligned))
    Diags.report(Misaligned->Loc, Diag::IndentedPastCloser, Misaligned->Text,
                 spellingOf(Closer));

  // The wrong closer still closes this block, unless one around it needs it.
  int Open = Closers.size() - is_contained(Closers, Tok::Return);
  if (at(Tok::End, Tok::Next, Tok::Done) &&
      surplusClosers(ArrayRef(Tokens).drop_front(Position),
                     FunctionsEndAtDone) > Open)
    take();
}

/// A value at \p Start that is no statement may have been meant for the one
/// before it.
void Parser::rejectLeftover(size_t Start) {
  const Token &First = Tokens[Start];
  if (!Start || First.StartsLine)
    return;
  if (Tokens[Start - 1].is(Tok::Input))
    error(First.Loc, Diag::OperandOfInput);
  else if (Tokens[Start - 1].is(Tok::Sleep))
    error(First.Loc, Diag::OperandOfSleep);
  else if (Start - Tokens[Start - 1].is(Tok::Semicolon) == EndOfPrint)
    error(First.Loc, Diag::MissingComma);
}

void Parser::rejectStrayCloser() {
  const Token &Stray = take();
  StringRef Opener = "'if'";
  if (Stray.is(Tok::Next))
    Opener = "loop";
  else if (Stray.is(Tok::Done))
    Opener = "function";
  if (Stray.is(Tok::Elif) && !Closers.empty() && Closers.back() == Tok::End)
    Diags.report(Stray.Loc, Diag::ElifAfterElse);
  else
    Diags.report(Stray.Loc, Diag::StrayCloser, Stray.Text, Opener);
  // Its condition is no statement.
  Lost |= Stray.is(Tok::Elif);
  skipToStatement();
}

} // namespace biplanc
