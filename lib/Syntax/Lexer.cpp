//===- Lexer.cpp - From text to tokens ------------------------------------===//

#include "Syntax/Lexer.h"
#include "Syntax/Escapes.h"
#include "Syntax/Operators.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/MathExtras.h"

using namespace llvm;

namespace biplanc {

static constexpr StringRef CurlyApostrophe = "\u2019";
static constexpr StringRef CurlyClosingQuote = "\u201D";
static constexpr std::array<StringRef, 5> CurlyQuotes = {
    "\u2018", CurlyApostrophe, "\u201C", CurlyClosingQuote, "\u201E"};

static constexpr StringRef NoBreakSpace = "\u00A0";
static constexpr StringRef NarrowNoBreakSpace = "\u202F";

/// None of these can be two of BIPLAN's tokens in a row.
static constexpr std::array<std::pair<StringRef, StringRef>, 7>
    ForeignOperators = {{{"===", "=="},
                         {"!==", "!="},
                         {"<>", "!="},
                         {"=>", ">="},
                         {"=<", "<="},
                         {":=", "="},
                         {"**", "pow(a, b)"}}};

static bool isNameCharacter(char C) { return isAlnum(C) || C == '_'; }

static bool startsWithVariable(StringRef Text) {
  return Text.size() > 1 && StringRef("@$#:").contains(Text[0]) &&
         isNameCharacter(Text[1]);
}

Lexer::Lexer(StringRef Text) : Rest(Text) {
  if (Rest.starts_with("#!"))
    skipRestOfLine();
}

Lexer::Lexer(StringRef Text, EditionChoice Choice, unsigned IntBits,
             Diagnostics &Diags, std::vector<Directive> &Directives)
    : Lexer(Text) {
  this->Choice = Choice;
  this->IntBits = IntBits;
  this->Diags = &Diags;
  this->Directives = &Directives;
}

void Lexer::skipRestOfLine() { Rest = Rest.substr(Rest.find('\n')); }

Token Lexer::next() {
  Token T;
  skipSpace(T);
  if (Diags && Diags->hasTooManyErrors())
    Rest = Rest.substr(Rest.size());
  const char *Start = Rest.data();
  T.Loc = {Start};
  T.Kind = lexToken(T);
  T.Text = StringRef(Start, Rest.data() - Start);
  AfterFor = T.is(Tok::For);
  HasDirectiveCounter |=
      T.is(Tok::Variable) && (T.Text == "#define" || T.Text == "#include");
  AfterInclude = T.is(Tok::Include);
  return T;
}

void Lexer::skipSpace(Token &T) {
  const char *Start = Rest.data();
  while (!Rest.empty()) {
    if (isSpace(Rest.front())) {
      AtLineStart |= Rest.front() == '\n';
      Rest = Rest.drop_front();
    } else if (!Rest.consume_front(NoBreakSpace) &&
               !Rest.consume_front(NarrowNoBreakSpace) && !skipComment()) {
      break;
    }
  }
  T.Touches = Rest.data() == Start;
  T.StartsLine = std::exchange(AtLineStart, false);
  if (StringRef Space(Start, Rest.data() - Start); T.StartsLine)
    Indent = Space.size() - (Space.rfind('\n') + 1);
  T.Indent = Indent;
}

/// In 2021 `#i` starts a comment, but nobody means `for #i = 0` as one.
bool Lexer::atCounter() {
  if (!startsWithVariable(Rest))
    return false;
  StringRef After = Rest.drop_front().drop_while(isNameCharacter).ltrim(' ');
  HasCounters |=
      AfterFor && (After.starts_with("=") || After.starts_with("to "));
  return HasCounters || Choice->Year == Edition::Of2026;
}

bool Lexer::skipComment() {
  if (!Choice)
    return false;
  bool Hash = Rest.starts_with("#") && !atCounter();
  if (!Hash && !Rest.starts_with("//"))
    return false;
  if (std::optional D = Directive::parse(Rest); D && Diags)
    Directives->push_back(*D);
  if (Diags && Hash != (Choice->Year == Edition::Of2021))
    Choice->reportForeignComment({Rest.data()}, *Diags);
  skipRestOfLine();
  return true;
}

Tok Lexer::lexToken(Token &T) {
  if (Rest.empty())
    return Tok::EndOfFile;
  if (isNameCharacter(Rest.front()))
    return lexWord(T);
  if (T.StartsLine && Rest.front() == '#' && !AfterFor &&
      !HasDirectiveCounter && Directive::parse(Rest)) {
    skipRestOfLine();
    return Tok::Directive;
  }
  if (startsWithVariable(Rest)) {
    Rest = Rest.drop_front().drop_while(isNameCharacter);
    return Tok::Variable;
  }
  if (Rest.front() == '"')
    return lexString();
  if (Rest.front() == '\'')
    return lexCharacter(T);
  if (bool Hash = Rest.front() == '#'; Hash || Rest.starts_with("//")) {
    skipRestOfLine();
    return Hash ? Tok::HashComment : Tok::SlashComment;
  }
  if (Rest.starts_with("/*")) {
    const char *Start = Rest.data();
    Rest = Rest.substr(Rest.find("*/", 2)).substr(2);
    return reject(Start, Diag::BlockComment);
  }
  for (auto [Foreign, Ours] : ForeignOperators)
    if (const char *Start = Rest.data(); Rest.consume_front(Foreign))
      return reject(Start, Diag::ForeignOperator, Foreign, Ours);
  if (const OperatorInfo *Compound = findCompoundOperator(Rest)) {
    Rest = Rest.drop_front(spellingOf(Compound->Spelling).size() + 1);
    return Tok::CompoundEqual;
  }
#define PUNCTUATION(Name, Spelling)                                            \
  if (Rest.consume_front(Spelling))                                            \
    return Tok::Name;
#include "Syntax/Tokens.def"
  return lexStray();
}

Tok Lexer::lexWord(Token &T) {
  StringRef Word = Rest.take_while(isNameCharacter);
  Rest = Rest.drop_front(Word.size());

  StringRef Digits = Word;
  unsigned Radix = 10;
  if (Digits.consume_front_insensitive("0x"))
    Radix = 16;
  else if (Digits.consume_front_insensitive("0b"))
    Radix = 2;
  // A name may start with a digit, so `0x` and `12ab` are names.
  if (Digits.empty() ||
      !all_of(Digits, [&](char C) { return hexDigitValue(C) < Radix; })) {
    const Keyword *Key = findKeyword(Word);
    return Key && Key->Reserved ? Key->Kind : Tok::Name;
  }

  if (Rest.size() > 1 && Rest[0] == '.' && isDigit(Rest[1])) {
    Rest = Rest.drop_front().drop_while(isNameCharacter);
    return reject(Word.data(), Diag::Fraction);
  }
  uint64_t Value = 0;
  if (Digits.getAsInteger(Radix, Value) || !isUIntN(IntBits, Value))
    return reject(Word.data(), Diag::NumberTooLarge, IntBits);
  T.Value = SignExtend64(Value, IntBits);
  return Tok::NumberLiteral;
}

Tok Lexer::lexCharacter(Token &T) {
  if (Rest.size() > 3 && Rest[1] == '\\' && Rest[3] == '\'' &&
      StringRef("nrt\"'\\").contains(Rest[2])) {
    T.Value = static_cast<unsigned char>(unescape(Rest[2]));
    Rest = Rest.drop_front(4);
    return Tok::NumberLiteral;
  }
  if (Rest.size() > 2 && Rest[1] != '\n' && Rest[2] == '\'') {
    T.Value = static_cast<unsigned char>(Rest[1]);
    Rest = Rest.drop_front(3);
    return Tok::NumberLiteral;
  }
  const char *Start = Rest.data();
  if (Rest.substr(2).starts_with(CurlyApostrophe)) {
    Rest = Rest.drop_front(2 + CurlyApostrophe.size());
    return reject(Start + 2, Diag::CurlyQuote, "a character", "'");
  }
  Rest = Rest.substr(Rest.find_first_of("'\n", 1));
  Rest.consume_front("'");
  return reject(Start, Diag::BadCharacterLiteral);
}

bool Lexer::findsString(StringRef Text, bool (*Wanted)(const Token &)) const {
  Lexer Ahead = *this;
  Ahead.Rest = Text;
  Ahead.Diags = nullptr;
  for (Token T = Ahead.next(); !T.is(Tok::EndOfFile); T = Ahead.next())
    if (T.Text.starts_with('"') && Wanted(T))
      return true;
  return false;
}

/// A string may span lines, so a missing quote turns all later strings inside
/// out and shows only at the last. This finds the string where that began: if
/// it ended on its line, so would all the others.
bool Lexer::lacksClosingQuote() const {
  return !findsString(Rest.substr(Rest.find('\n')), [](const Token &T) {
    return T.is(Tok::Invalid) || T.Text.contains('\n');
  }) && findsString(Rest, [](const Token &T) { return T.is(Tok::Invalid); });
}

Tok Lexer::lexString() {
  size_t End = 1;
  while (End < Rest.size() && Rest[End] != '"')
    End += Rest[End] == '\\' ? 2 : 1;
  if (End < Rest.size() &&
      !(Diags && Rest.take_front(End).contains('\n') && lacksClosingQuote())) {
    if (Diags && !AfterInclude)
      warnAboutEscapes(Rest.take_front(End), *Diags);
    Rest = Rest.drop_front(End + 1);
    return Tok::StringLiteral;
  }
  const char *Start = Rest.data();
  skipRestOfLine();
  StringRef Line(Start, Rest.data() - Start);
  if (size_t Curly = Line.rfind(CurlyClosingQuote); Curly != StringRef::npos)
    return reject(Start + Curly, Diag::CurlyQuote, "text", "\"");
  return reject(Start, Diag::UnclosedString);
}

Tok Lexer::lexStray() {
  StringRef Stray = Rest.take_front(getNumBytesForUTF8(Rest.front()));
  Rest = Rest.drop_front(Stray.size());
  if (Stray == "@" || Stray == "$")
    return reject(Stray.data(), Diag::SigilWithoutName, Stray);
  if (Stray == "!")
    return reject(Stray.data(), Diag::ForeignOperator, "!", "not");
  if (Stray == "?" && Rest.take_front(Rest.find('\n')).contains(':')) {
    skipRestOfLine();
    return reject(Stray.data(), Diag::ConditionalOperator);
  }
  if (Stray == "{" || Stray == "}") {
    if (Diags)
      Diags->reportOnce({Stray.data()}, Diag::Brace);
    return Tok::Invalid;
  }
  if (Stray == "." && !Rest.empty() && isDigit(Rest.front()))
    return reject(Stray.data(), Diag::Fraction);
  if (is_contained(CurlyQuotes, Stray)) {
    bool HoldsCharacter = Rest.substr(1).starts_with(CurlyApostrophe);
    // What follows is the text of a string, and its other quote.
    skipRestOfLine();
    return HoldsCharacter
               ? reject(Stray.data(), Diag::CurlyQuote, "a character", "'")
               : reject(Stray.data(), Diag::CurlyQuote, "text", "\"");
  }
  if (isPrint(Stray.front()))
    return reject(Stray.data(), Diag::StrayCharacter, "'" + Stray.str() + "'",
                  "remove it");

  const UTF8 *Bytes = Stray.bytes_begin();
  UTF32 CodePoint = 0;
  convertUTF8Sequence(&Bytes, Stray.bytes_end(), &CodePoint, lenientConversion);
  Rest =
      Rest.drop_while([](char C) { return isNameCharacter(C) || !isASCII(C); });
  return reject(Stray.data(), Diag::StrayCharacter,
                "U+" + utohexstr(CodePoint, /*LowerCase=*/false, 4),
                "remove it, or retype it in plain ASCII");
}

} // namespace biplanc
