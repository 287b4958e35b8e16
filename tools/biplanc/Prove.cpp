//===- Prove.cpp - biplanc prove ------------------------------------------===//

#include "Basic/Excerpt.h"
#include "Compilation.h"
#include "Files.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/WithColor.h"

using namespace llvm;

namespace biplanc {

using prove::Unproved;
using prove::Verdict;

static StringRef reasonOf(const Unproved &Check) {
  return Check.Kind ? reasonFor(*Check.Kind) : "any error";
}

static std::string placeOf(SourceLoc Loc, const SourceManager &Sources) {
  SourcePosition At = Sources.positionOf(Sources.outermost(Loc));
  return formatv("{0}:{1}:{2}", Sources.path(At.File), At.Line, At.Column);
}

static void printList(const Verdict &Found, const SourceManager &Sources) {
  for (const Unproved &Check : Found.Remaining) {
    outs() << placeOf(Check.Loc, Sources) << ": ";
    WithColor(outs(), HighlightColor::Warning) << reasonOf(Check) << ": ";
    outs() << Check.Why << '\n';
    printExcerpt(outs(), Sources, Sources.outermost(Check.Loc));
    if (Check.InLibrary)
      outs() << "  the check is at " << placeOf(Check.InLibrary, Sources)
             << '\n';
    outs() << "  " << Check.Fix << "\n\n";
  }
  outs() << formatv("{0} of {1} checks proved\n",
                    Found.Checks - Found.Remaining.size(), Found.Checks);
}

/// A file's name need not be UTF-8.
static json::Value textOf(StringRef Text) {
  return json::isUTF8(Text) ? Text.str() : json::fixUTF8(Text);
}

static json::Object describe(SourceLoc Loc, const SourceManager &Sources) {
  SourcePosition At = Sources.positionOf(Sources.outermost(Loc));
  return json::Object{{"file", textOf(Sources.path(At.File))},
                      {"line", At.Line},
                      {"column", At.Column}};
}

static json::Object describe(const Unproved &Check,
                             const SourceManager &Sources) {
  json::Array Known;
  for (const auto &[Name, Range] : Check.Known)
    Known.push_back(json::Object{{"name", textOf(Name)},
                                 {"lowest", Range.Lowest},
                                 {"highest", Range.Highest}});
  json::Object Entry = describe(Check.Loc, Sources);
  Entry["reason"] = reasonOf(Check);
  Entry["why"] = textOf(Check.Why);
  Entry["fix"] = textOf(Check.Fix);
  Entry["known"] = std::move(Known);
  Entry["condition"] =
      Check.Condition.empty() ? nullptr : textOf(Check.Condition);
  Entry["library"] = Check.InLibrary
                         ? json::Value(describe(Check.InLibrary, Sources))
                         : nullptr;
  return Entry;
}

static void printJSON(const Verdict &Found, const SourceManager &Sources) {
  json::Array Remaining;
  for (const Unproved &Check : Found.Remaining)
    Remaining.push_back(describe(Check, Sources));
  json::Value Report =
      json::Object{{"checks", Found.Checks},
                   {"proved", Found.Checks - Found.Remaining.size()},
                   {"remaining", std::move(Remaining)}};
  outs() << formatv("{0:2}\n", Report);
}

ExitStatus proveCommand(const Request &R) {
  Compilation Program(R);
  if (Error Failure = Program.check())
    return fail(std::move(Failure));
  for (const std::string &Path : concat<const std::string>(R.CFiles, R.Objects))
    if (std::error_code Cause =
            sys::fs::access(Path, sys::fs::AccessMode::Exist))
      return fail(
          createStringError("cannot read '" + Path + "': " + Cause.message()));

  Verdict Found;
  if (Error Failure = withScratchFolder([&](StringRef Scratch) {
        return Program.prove(Scratch).moveInto(Found);
      }))
    return fail(std::move(Failure));
  (R.AsJSON ? printJSON : printList)(Found, Program.sources());
  return Found.Remaining.empty() ? ExitStatus::Done : ExitStatus::Failed;
}

} // namespace biplanc
