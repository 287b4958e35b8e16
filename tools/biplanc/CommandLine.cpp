//===- CommandLine.cpp - Choosing a command -------------------------------===//

#include "Basic/Spelling.h"
#include "ReadRequest.h"
#include "llvm/Config/llvm-config.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/WithColor.h"

using namespace llvm;

namespace biplanc {

static constexpr std::array<Command, 9> Commands = {{
    {"build", ForBuild, "FILE [C, .o or .a files] [--board NAME] [-o OUT]",
     "Compile a program to firmware or an executable", buildCommand},
    {"run", ForRun, "FILE [C, .o or .a files] [--board NAME] [-- ARG...]",
     "Compile a program and run it, for a board in an emulator", runCommand},
    {"test", ForTest, "FILE.bench|FOLDER... [--board NAME] [--junit FILE]",
     "Run programs against the parts and steps of bench files", testCommand},
    {"check", ForCheck, "FILE [--board NAME]",
     "Report a program's errors and warnings", checkCommand},
    {"prove", ForProve, "FILE [--board NAME] [--json]",
     "List the run-time checks that cannot be proved to pass", proveCommand},
    {"size", ForSize, "FILE --board NAME [--json]",
     "List the flash, RAM and stack that a program's parts take", sizeCommand},
    {"flash", ForFlash,
     "FILE --board NAME [--port PORT] [--monitor] [--dry-run]",
     "Compile a program and put it on a real board", flashCommand},
    {"monitor", ForMonitor, "[FILE] [--port PORT] [--baud N]",
     "Show a real board's console, and spell out its run-time errors",
     monitorCommand},
    {"boards", ForBoards, "[--json]", "List the boards", boardsCommand},
}};

ExitStatus fail(Error Failure, ExitStatus Status) {
  handleAllErrors(std::move(Failure), [](const ErrorInfoBase &Cause) {
    if (std::string Text = Cause.message(); !Text.empty())
      WithColor::error(errs(), "biplanc") << Text << '\n';
  });
  return Status;
}

static ExitStatus refuse(const Twine &Problem) {
  return fail(createStringError(Problem), ExitStatus::WrongCommandLine);
}

static ExitStatus run(const Command &C, ArrayRef<const char *> Words) {
  std::variant<Request, ExitStatus> Read = readRequest(C, Words);
  const Request *R = std::get_if<Request>(&Read);
  return R ? C.Run(*R) : std::get<ExitStatus>(Read);
}

static void printOverview(raw_ostream &OS) {
  OS << "biplanc compiles BIPLAN for microcontrollers and for this "
        "computer.\n\n";
  for (const Command &C : Commands)
    OS << formatv("  biplanc {0} {1}\n      {2}\n", C.Name, C.Operands,
                  C.Summary);
  OS << "  biplanc --version | --help | COMMAND --help\n";
}

ExitStatus runCommandLine(ArrayRef<const char *> Words) {
  if (Words.empty()) {
    printOverview(errs());
    return ExitStatus::WrongCommandLine;
  }
  StringRef First = Words.front();
  if (First == "--help" || First == "-h") {
    printOverview(outs());
    return ExitStatus::Done;
  }
  if (First == "--version") {
    outs() << "biplanc " BIPLANC_VERSION " (LLVM " LLVM_VERSION_STRING ")\n";
    return ExitStatus::Done;
  }

  SpellingGuess Guess(First);
  for (const Command &C : Commands) {
    if (C.Name == First)
      return run(C, Words.drop_front());
    Guess.consider(C.Name);
  }
  if (First.ends_with(".biplan") || First.ends_with(".bpl"))
    return refuse("a command comes first, as in 'biplanc run " + First + "'");
  if (First.ends_with(".bench"))
    return refuse("a command comes first, as in 'biplanc test " + First + "'");
  return refuse("unknown command '" + First + "'" +
                Guess.hintOr("start with one that 'biplanc --help' lists"));
}

} // namespace biplanc
