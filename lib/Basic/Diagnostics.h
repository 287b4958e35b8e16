//===- Diagnostics.h - Errors and warnings about a program ------*- C++ -*-===//

#ifndef BIPLANC_BASIC_DIAGNOSTICS_H
#define BIPLANC_BASIC_DIAGNOSTICS_H

#include "Basic/Options.h"
#include "Basic/Source.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/Support/FormatVariadic.h"
#include <set>

namespace biplanc {

enum class Diag : uint8_t {
#define DIAGNOSTIC(Severity, Name, Option, Format) Name,
#include "Basic/Diagnostics.def"
};

/// The words that can follow -Wno-.
std::vector<llvm::StringRef> warningNames();

/// Collects what the phases report, and prints it in the order of the source.
class Diagnostics {
public:
  Diagnostics(const SourceManager &Sources, const Options &Opts)
      : Sources(Sources), Opts(Opts) {}

  /// A note belongs to the error or warning reported just before it.
  template <typename... Ts>
  void report(SourceLoc Loc, Diag Kind, Ts &&...Arguments) {
    add(Loc, Kind,
        llvm::formatv(formatOf(Kind), std::forward<Ts>(Arguments)...).str());
  }

  /// For a mistake that shows wherever it is used, such as an unknown name.
  template <typename... Ts>
  void reportOnce(SourceLoc Loc, Diag Kind, Ts &&...Arguments) {
    add(Loc, Kind,
        llvm::formatv(formatOf(Kind), std::forward<Ts>(Arguments)...).str(),
        /*Once=*/true);
  }

  /// What has been reported so far spoils its line: only the first error on
  /// that line is shown, since the rest tend to follow from it.
  void spoilReportedLines();

  bool hasErrors() const { return ErrorCount != 0; }
  /// Phases may give up here: nothing more would be shown.
  bool hasTooManyErrors() const;
  bool hasTooManyWarnings() const;

  /// Prints what has been reported since the last call.
  void flush(llvm::raw_ostream &OS);

private:
  /// A message that is kept is never a LaterWarning.
  enum class Severity : uint8_t { Error, Warning, LaterWarning, Note };

  struct Message {
    SourceLoc Loc;
    Severity Level;
    std::string Text;
  };
  /// An error or warning, followed by its notes.
  using Report = std::vector<Message>;

  static const char *formatOf(Diag Kind);
  void add(SourceLoc Loc, Diag Kind, std::string Text, bool Once = false);
  const char *lineStart(const Report &R) const;
  void printWithOrigin(llvm::raw_ostream &OS, const Message &M) const;
  void print(llvm::raw_ostream &OS, const Message &M) const;

  const SourceManager &Sources;
  const Options &Opts;
  std::vector<Report> Pending;
  /// Each report's text and spelling, which all the uses of a macro share.
  std::set<std::pair<const char *, std::string>> Said;
  llvm::DenseSet<const char *> SpoiltLines;
  /// The last report was dropped, so its notes are too.
  bool Dropping = false;
  unsigned ErrorCount = 0;
  unsigned WarningCount = 0;
};

} // namespace biplanc

#endif
