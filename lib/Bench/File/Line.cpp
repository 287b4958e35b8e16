//===- Line.cpp - The words of a bench file's line ------------------------===//

#include "Bench/File/Line.h"
#include "Basic/Spelling.h"
#include "Bench/Quantity.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"
#include <cmath>

using namespace llvm;

namespace biplanc::bench {

/// The last two are the spaces that do not break.
static constexpr std::array<StringRef, 7> Separators = {
    " ", "\t", "\v", "\f", ",", "\u00A0", "\u202F"};
static constexpr std::array<StringRef, 3> Tolerances = {"+-", "+/-", "\u00B1"};
static constexpr std::array<StringRef, 3> CurlyQuotes = {"\u201C", "\u201D",
                                                         "\u201E"};

/// The length of whichever of \p Marks the text starts with, or 0.
static size_t lengthOfMark(StringRef Text, ArrayRef<StringRef> Marks) {
  const StringRef *Found =
      find_if(Marks, [&](StringRef Mark) { return Text.starts_with(Mark); });
  return Found == Marks.end() ? 0 : Found->size();
}

static bool endsWord(StringRef Rest) {
  return Rest.empty() || Rest.starts_with('"') || Rest.starts_with("//") ||
         lengthOfMark(Rest, Separators) || lengthOfMark(Rest, Tolerances);
}

Line::Line(StringRef Text, Diagnostics &Diags) : Diags(Diags) {
  while (!IsSpoilt && !Text.empty() && !Text.starts_with('#') &&
         !Text.starts_with("//")) {
    if (size_t Gap = lengthOfMark(Text, Separators)) {
      Text = Text.drop_front(Gap);
    } else if (size_t Sign = lengthOfMark(Text, Tolerances)) {
      Words.push_back({Text.take_front(Sign), "+-"});
      Text = Text.drop_front(Sign);
    } else if (lengthOfMark(Text, CurlyQuotes)) {
      reject({Text.data()}, Diag::CurlyQuote, "a string", "\"");
    } else if (Text.starts_with('"')) {
      splitString(Text);
    } else {
      size_t Length = 1;
      while (!endsWord(Text.drop_front(Length)))
        ++Length;
      Words.push_back({Text.take_front(Length), Text.take_front(Length).str()});
      Text = Text.drop_front(Length);
    }
  }
}

void Line::splitString(StringRef &Rest) {
  constexpr StringRef Letters = "nrt\"'\\", Escaped = "\n\r\t\"'\\";
  const char *Start = Rest.data();
  std::string Bytes;
  for (Rest = Rest.drop_front(); !Rest.consume_front("\"");) {
    if (Rest.size() < 2) {
      reject({Start}, Diag::UnclosedString);
      return;
    }
    size_t Length = 2;
    if (Rest[0] != '\\') {
      Bytes += Rest[0];
      Length = 1;
    } else if (size_t Index = Letters.find(Rest[1]); Index != StringRef::npos) {
      Bytes += Escaped[Index];
    } else if (Rest.size() > 3 && Rest[1] == 'x' && isHexDigit(Rest[2]) &&
               isHexDigit(Rest[3])) {
      Bytes += char(hexFromNibbles(Rest[2], Rest[3]));
      Length = 4;
    } else {
      size_t Tail = Rest.substr(2).take_while(isContinuationByte).size();
      reject({Rest.data()}, Diag::BadBenchEscape, Rest.substr(1, 1 + Tail));
      return;
    }
    Rest = Rest.drop_front(Length);
  }
  Words.push_back({StringRef(Start, Rest.data() - Start), Bytes, true});
}

const Word *Line::take(StringRef What) {
  if (!isAtEnd())
    return &Words[Next++];
  reject({Words.back().Spelling.end()}, Diag::BenchWordIsMissing, What, Usage);
  return nullptr;
}

bool Line::takeIf(StringRef Keyword) {
  bool IsNext = !isAtEnd() && !Words[Next].IsString &&
                Keyword.equals_insensitive(Words[Next].Text);
  Next += IsNext;
  return IsNext;
}

std::optional<std::string> Line::takeText() {
  const Word *W = take("a text");
  if (!W)
    return std::nullopt;
  if (!W->IsString)
    return reject(W->loc(), Diag::BenchTextIsBare, W->Spelling);
  return W->Text;
}

std::optional<Time> Line::takeTime() {
  const Word *W = take("a time");
  if (!W)
    return std::nullopt;
  StringRef Written = W->Spelling;
  if (isDigit(Written.back()) && !isAtEnd())
    Written = {Written.data(),
               size_t(Words[Next++].Spelling.end() - Written.data())};
  std::string Text = W->Spelling.lower();
  if (&last() != W)
    Text += last().Spelling.lower();
  // The micro sign, and the Greek letter.
  for (StringRef Micro : {"\u00B5s", "\u03BCs"})
    if (Text.ends_with(Micro))
      Text.replace(Text.size() - Micro.size(), Micro.size(), "us");
  std::optional<Time> Length = parseTime(Text);
  if (!Length || Text.back() != 's' || none_of(Text, isDigit))
    return reject(W->loc(), Diag::BadBenchTime, Written);
  return Length;
}

static std::optional<double> parseNumber(StringRef Text) {
  if (auto Named = StringSwitch<std::optional<double>>(Text)
                       .CasesLower({"low", "false", "off"}, 0)
                       .CasesLower({"high", "true", "on"}, 1)
                       .Default(std::nullopt))
    return Named;
  double Sign = Text.consume_front("-") ? -1 : 1;
  unsigned Radix = Text.consume_front_insensitive("0x")   ? 16
                   : Text.consume_front_insensitive("0b") ? 2
                                                          : 10;
  if (uint32_t Whole = 0; Radix != 10)
    return to_integer(Text, Whole, Radix) ? std::optional(Sign * Whole)
                                          : std::nullopt;
  // Of what C reads as a number, that leaves out "nan" and "1e9".
  double Value = 0;
  if (Text.find_first_not_of("0123456789.") != StringRef::npos ||
      none_of(Text, isDigit) || !to_float(Text, Value))
    return std::nullopt;
  return Sign * Value;
}

std::optional<double> Line::takeNumber(StringRef What, double Lowest,
                                       double Highest, bool IsWhole) {
  const Word *W = take(What);
  if (!W)
    return std::nullopt;
  std::optional<double> Value = parseNumber(W->Spelling);
  if (Value && *Value >= Lowest && *Value <= Highest &&
      (!IsWhole || *Value == std::floor(*Value)))
    return Value;
  Quantity Plain;
  std::string Wanted = IsWhole ? "a whole number" : "a number";
  if (IsWhole && Highest == Lowest + 1)
    Wanted = Plain.show(Lowest) + " or " + Plain.show(Highest);
  else if (std::isfinite(Highest))
    Wanted += " from " + Plain.show(Lowest) + " to " + Plain.show(Highest);
  else if (std::isfinite(Lowest))
    Wanted += " from " + Plain.show(Lowest) + " up";
  return reject(W->loc(), Diag::BadBenchValue, W->Spelling, What, Wanted);
}

bool Line::finish() {
  if (!isAtEnd())
    reject(Words[Next].loc(), Diag::BenchWordIsExtra, Words[Next].Spelling,
           Usage);
  return !IsSpoilt;
}

std::string suggest(StringRef Typo, ArrayRef<StringRef> Known,
                    StringRef Advice) {
  constexpr size_t MostListed = 30;
  SpellingGuess Guess(Typo);
  for (StringRef Candidate : Known)
    Guess.consider(Candidate);
  return Guess.hintOr(Advice.str() + join(Known.take_front(MostListed), ", ") +
                      (Known.size() > MostListed ? " and more" : ""));
}

} // namespace biplanc::bench
