//===- BenchFile.h - Reading a bench file -----------------------*- C++ -*-===//
//
// That takes two turns, as the parts can be judged only against a board, which
// the command line may choose.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_BENCH_FILE_BENCHFILE_H
#define BIPLANC_BENCH_FILE_BENCHFILE_H

#include "Bench/Bench.h"
#include "Bench/File/Line.h"
#include "llvm/ADT/MapVector.h"

namespace biplanc::bench {

/// Far more than any board has pins for.
inline constexpr unsigned MostParts = 100;

struct PartLine {
  /// Null if the line has a mistake, of which no more is said.
  Part *Made = nullptr;
  llvm::StringRef Kind;
  /// What the kind calls each word of its wiring, and what the line has for it.
  std::vector<std::pair<llvm::StringRef, llvm::StringRef>> Wiring;
};

using PartsByName = llvm::MapVector<llvm::StringRef, PartLine>;

class BenchFile {
public:
  /// \p Text has been decoded.
  BenchFile(llvm::StringRef Path, llvm::StringRef Text);
  BenchFile(const BenchFile &) = delete;
  BenchFile &operator=(const BenchFile &) = delete;

  /// The one that it names, or else the host. Nothing after a mistake.
  std::optional<Board> readBoard();
  /// The files of its `program` line, or else the program beside it.
  std::vector<std::string> readProgram();
  /// Adds the parts and the steps.
  void wire(Bench &Wired);

  const PartsByName &parts() const { return Parts; }
  /// Its lines that are no steps.
  std::vector<llvm::StringRef> heading() const;
  /// Takes a further `set` or `type` at once, and tells whether it is one.
  bool act(Bench &Wired, llvm::StringRef Text);
  /// Given each such step as it is taken.
  std::function<void(llvm::StringRef)> OnAct;

  /// Prints the mistakes that have been found, and tells whether there are any.
  bool reportMistakes(llvm::raw_ostream &OS);
  /// Prints what has gone wrong in a run, as a mistake at that place.
  void reportFailure(llvm::raw_ostream &OS, SourceLoc Loc,
                     llvm::StringRef What);

private:
  /// The only line that starts with this word, if there is one.
  Line *findLine(llvm::StringRef Keyword);
  void addStep(Line &L, Bench &Wired, Script &Steps);
  std::string besideFile(llvm::StringRef Name) const;

  const std::string Path;
  const Options Opts;
  SourceManager Sources;
  Diagnostics Diags{Sources, Opts};
  std::vector<Line> Lines;
  PartsByName Parts;
};

} // namespace biplanc::bench

#endif
