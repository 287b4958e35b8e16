//===- Diagnostics.cpp - Errors and warnings about a program --------------===//

#include "Basic/Diagnostics.h"
#include "Basic/Excerpt.h"
#include "Basic/Limits.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/WithColor.h"
#include <array>
#include <map>

using namespace llvm;

namespace biplanc {

static constexpr size_t ShownExpansions = 8;
/// Of each severity. Those that are shown are the earliest of these.
static constexpr unsigned KeptReports = 1000;

static constexpr std::array WarningNames = {
#define DIAGNOSTIC(Level, Name, Option, Format) StringRef(Option),
#include "Basic/Diagnostics.def"
};

std::vector<StringRef> warningNames() {
  std::vector<StringRef> Names(WarningNames.begin(), WarningNames.end());
  llvm::erase(Names, "");
  llvm::sort(Names);
  Names.erase(llvm::unique(Names), Names.end());
  return Names;
}

const char *Diagnostics::formatOf(Diag Kind) {
  static constexpr std::array Formats = {
#define DIAGNOSTIC(Level, Name, Option, Format)                                \
  static_cast<const char *>(Format),
#include "Basic/Diagnostics.def"
  };
  return Formats[static_cast<size_t>(Kind)];
}

bool Diagnostics::hasTooManyErrors() const {
  return ErrorCount > limits::ReportedErrors;
}

bool Diagnostics::hasTooManyWarnings() const {
  return hasTooManyErrors() || WarningCount > limits::ReportedErrors;
}

void Diagnostics::add(SourceLoc Loc, Diag Kind, std::string Text, bool Once) {
  static constexpr std::array Levels = {
#define DIAGNOSTIC(Level, Name, Option, Format) Severity::Level,
#include "Basic/Diagnostics.def"
  };
  Severity Level = Levels[static_cast<size_t>(Kind)];
  if (Level == Severity::Warning || Level == Severity::LaterWarning) {
    std::string Name = WarningNames[static_cast<size_t>(Kind)].str();
    Dropping = Opts.SilencedWarnings.contains(Name);
    if (Dropping)
      return;
    bool IsLater = Level == Severity::LaterWarning;
    bool IsError =
        IsLater ? Opts.LaterWarningsAreErrors : Opts.WarningsAreErrors;
    StringRef Cause = IsLater ? "-Werror=all," : "-Werror,";
    Text += formatv(" [{0}-W{1}]", IsError ? Cause : "", Name);
    Level = IsError ? Severity::Error : Severity::Warning;
  }
  if (Level != Severity::Note)
    Dropping =
        (Level == Severity::Error ? ErrorCount : WarningCount) == KeptReports ||
        !Said.emplace(Once ? nullptr : Loc.Spelling, Text).second;
  if (Dropping)
    return;
  if (Level != Severity::Note)
    Pending.emplace_back();
  ErrorCount += Level == Severity::Error;
  WarningCount += Level == Severity::Warning;
  Pending.back().push_back({Loc, Level, std::move(Text)});
}

const char *Diagnostics::lineStart(const Report &R) const {
  return Sources.lineText(Sources.outermost(R.front().Loc)).data();
}

void Diagnostics::spoilReportedLines() {
  for (const Report &R : ArrayRef(Pending).take_front(limits::ReportedErrors))
    SpoiltLines.insert(lineStart(R));
}

void Diagnostics::print(raw_ostream &OS, const Message &M) const {
  SourcePosition At = Sources.positionOf(M.Loc);
  std::string Place =
      formatv("{0}:{1}:{2}", Sources.path(At.File), At.Line, At.Column);
  switch (M.Level) {
  case Severity::Error:
    WithColor::error(OS, Place);
    break;
  case Severity::Warning:
  case Severity::LaterWarning:
    WithColor::warning(OS, Place);
    break;
  case Severity::Note:
    WithColor::note(OS, Place);
    break;
  }
  OS << M.Text << '\n';
  printExcerpt(OS, Sources, M.Loc);
}

void Diagnostics::printWithOrigin(raw_ostream &OS, const Message &M) const {
  SourceLoc Outermost = Sources.outermost(M.Loc);
  print(OS, {Outermost, M.Level, M.Text});

  std::vector<SourceLoc> Inside;
  for (SourceLoc L = M.Loc; L.ExpansionID; L = Sources.expansion(L).Use)
    Inside.push_back(L);
  Inside.resize(std::min(Inside.size(), ShownExpansions));
  for (SourceLoc L : reverse(Inside))
    print(OS, {L, Severity::Note,
               formatv("in the macro '{0}'", Sources.expansion(L).Macro)});

  if (M.Level == Severity::Note)
    return;
  for (SourceLoc L = Outermost; (L = Sources.includedAt(Sources.fileOf(L)));)
    print(OS, {L, Severity::Note, "in the file included here"});
}

void Diagnostics::flush(raw_ostream &OS) {
  auto Order = [&](const Report &R) {
    SourceLoc Loc = Sources.outermost(R.front().Loc);
    return std::pair(Sources.fileOf(Loc), Loc.Spelling);
  };
  std::multimap<std::pair<FileID, const char *>, const Report *> InOrder;
  for (const Report &R : Pending)
    InOrder.emplace(Order(R), &R);

  // Each kind has its own allowance, so that warnings cannot hide errors.
  unsigned Errors = 0;
  unsigned Warnings = 0;
  const char *LineOfLastError = nullptr;
  for (const Report *R : make_second_range(InOrder)) {
    bool IsError = R->front().Level == Severity::Error;
    unsigned &Count = IsError ? Errors : Warnings;
    if (Count == limits::ReportedErrors)
      continue;
    if (IsError) {
      const char *Line = lineStart(*R);
      if (std::exchange(LineOfLastError, Line) == Line &&
          SpoiltLines.contains(Line))
        continue;
    }
    ++Count;
    for (const Message &M : *R)
      printWithOrigin(OS, M);
  }
  if (!Pending.empty() && hasTooManyWarnings())
    WithColor::note(OS, "biplanc")
        << "only the first " << (hasTooManyErrors() ? "errors" : "warnings")
        << " are shown\n";
  Pending.clear();
}

} // namespace biplanc
