//===- Line.h - The words of a bench file's line ----------------*- C++ -*-===//

#ifndef BIPLANC_BENCH_FILE_LINE_H
#define BIPLANC_BENCH_FILE_LINE_H

#include "Basic/Diagnostics.h"
#include "Bench/Clock.h"

namespace biplanc::bench {

struct Word {
  /// As it is spelt in the file.
  llvm::StringRef Spelling;
  /// The same, or a string's bytes.
  std::string Text;
  bool IsString = false;

  SourceLoc loc() const { return {Spelling.data()}; }
  bool is(llvm::StringRef Keyword) const {
    return Spelling.equals_insensitive(Keyword);
  }
};

/// Only a line's first mistake is reported, as the others tend to follow from
/// it. After that, each of these gives nothing.
class Line {
public:
  /// \p Text has no line's end, and lies in one of the Diagnostics' files.
  Line(llvm::StringRef Text, Diagnostics &Diags);

  bool isEmpty() const { return Words.empty(); }
  bool isAtEnd() const { return Next == Words.size() || IsSpoilt; }
  /// Whether all of it has been taken, with no mistake.
  bool isRead() const { return Next == Words.size() && !IsSpoilt; }
  const Word &first() const { return Words.front(); }
  /// From the first word to the last.
  llvm::StringRef text() const {
    const char *Start = first().Spelling.data();
    return {Start, size_t(Words.back().Spelling.end() - Start)};
  }
  /// The one that was taken last.
  const Word &last() const { return Words[Next - 1]; }

  /// How such a line is written, for the errors that follow.
  void setUsage(std::string How) { Usage = std::move(How); }

  /// \p What names the word, in case it is missing.
  const Word *take(llvm::StringRef What);
  bool takeIf(llvm::StringRef Keyword);
  std::optional<std::string> takeText();
  /// `20 ms`, with or without the space.
  std::optional<Time> takeTime();
  /// Of what \p What names: "the angle".
  std::optional<double> takeNumber(llvm::StringRef What, double Lowest,
                                   double Highest, bool IsWhole);
  /// Tells whether the line is right, with no word left over.
  bool finish();

  template <typename... Ts>
  std::nullopt_t reject(SourceLoc Loc, Diag Kind, Ts &&...Arguments) {
    if (!std::exchange(IsSpoilt, true))
      Diags.report(Loc, Kind, std::forward<Ts>(Arguments)...);
    return std::nullopt;
  }

private:
  void splitString(llvm::StringRef &Rest);

  Diagnostics &Diags;
  std::vector<Word> Words;
  /// The first word says what kind of line it is.
  size_t Next = 1;
  std::string Usage;
  bool IsSpoilt = false;
};

/// "; did you mean 'led'?", or else "; " with \p Advice and all of \p Known.
std::string suggest(llvm::StringRef Typo, llvm::ArrayRef<llvm::StringRef> Known,
                    llvm::StringRef Advice);

} // namespace biplanc::bench

#endif
