//===- Test.cpp - biplanc test --------------------------------------------===//

#include "CommandLine.h"
#include "Files.h"
#include "JUnit.h"
#include "Process/ChildProcess.h"
#include "Process/Interruption.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include <cstring>

using namespace llvm;

namespace biplanc {

/// Those in a folder and below it, in the order of their names.
static Expected<std::vector<std::string>> findBenches(const std::string &Path) {
  if (!sys::fs::is_directory(Path)) {
    if (Path.ends_with(".biplan") || Path.ends_with(".bpl"))
      return createStringError(
          "'" + Path + "' is a program; name its bench file, or its folder");
    return std::vector{Path};
  }
  std::vector<std::string> Found;
  std::error_code Failure;
  for (sys::fs::recursive_directory_iterator
           Entry(Path, Failure, /*follow_symlinks=*/false),
       End;
       Entry != End && !Failure; Entry.increment(Failure)) {
    if (sys::path::filename(Entry->path()).starts_with("."))
      Entry.no_push();
    else if (Entry->path().ends_with(".bench") &&
             !sys::fs::is_directory(Entry->path()))
      Found.push_back(sys::path::remove_leading_dotslash(Entry->path()).str());
  }
  if (Failure)
    return createFileError(Path, Failure);
  if (Found.empty())
    return createStringError("there is no bench file in '" + Path +
                             "'; the name of one ends in .bench");
  llvm::sort(Found);
  return Found;
}

static TestResult failureOf(StringRef Name, Error Cause) {
  return {Name.str(), false,
          "biplanc: error: " + toString(std::move(Cause)) + "\n"};
}

/// Each has a process of its own, so that not even a crash ends the others.
static TestResult runTest(Request R, StringRef Path) {
  R.BenchPath = Path;
  R.IsTest = true;
  TestResult Result = {Path.str()};
  Expected<ChildProcess::Exit> Exit = ChildProcess::callApart(
      [&] { return to_underlying(runCommand(R)); }, Result.Messages);
  if (!Exit)
    return failureOf(Path, Exit.takeError());
  if (Exit->Signal)
    Result.Messages +=
        "biplanc: error: " + std::string(strsignal(Exit->Signal)) + "\n";
  Result.HasPassed = !Exit->Status && !Exit->Signal;
  return Result;
}

static void show(const TestResult &Result) {
  outs() << (Result.HasPassed ? "pass " : "FAIL ") << Result.Name << '\n';
  if (!Result.HasPassed)
    outs() << Result.Messages;
  outs().flush();
  // Its warnings.
  if (Result.HasPassed)
    errs() << Result.Messages;
}

ExitStatus testCommand(const Request &R) {
  if (is_contained({".bench", ".biplan", ".bpl", ".c", ".json"},
                   sys::path::extension(R.JUnitPath)) ||
      any_of(R.Benches, [&](StringRef Path) {
        return sys::fs::equivalent(Path, R.JUnitPath);
      }))
    return fail(createStringError("--junit would overwrite '" + R.JUnitPath +
                                  "'; give it a name that ends in .xml"),
                ExitStatus::WrongCommandLine);

  InterruptionScope Interruptions;
  std::vector<TestResult> Results;
  for (const std::string &Operand :
       R.Benches.empty() ? std::vector<std::string>{"."} : R.Benches) {
    Expected<std::vector<std::string>> Paths = findBenches(Operand);
    if (!Paths) {
      show(Results.emplace_back(failureOf(Operand, Paths.takeError())));
      continue;
    }
    for (const std::string &Path : *Paths) {
      Results.push_back(runTest(R, Path));
      if (int Signal = pendingInterruption())
        return exitBySignal(Signal);
      show(Results.back());
    }
  }

  size_t Passed =
      count_if(Results, [](const TestResult &T) { return T.HasPassed; });
  outs() << Passed << " passed, " << Results.size() - Passed << " failed\n";
  outs().flush();
  if (!R.JUnitPath.empty())
    if (Error Failure =
            writeWhole(R.JUnitPath, asJUnit(Results), /*Executable=*/false))
      return fail(std::move(Failure));
  return Passed == Results.size() ? ExitStatus::Done : ExitStatus::Failed;
}

} // namespace biplanc
