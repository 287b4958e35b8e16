//===- Ending.cpp - How a run ended, and the report of it -----------------===//

#include "Emulate/Ending.h"
#include "Basic/ShortFault.h"
#include "Process/Console.h"
#include "Process/Interruption.h"
#include "llvm/Support/ErrorHandling.h"
#include "llvm/Support/WithColor.h"
#include "llvm/Support/raw_ostream.h"

using namespace llvm;

namespace biplanc {

static ExitStatus reportFault(StringRef ShortForm, const RunRequest &Request) {
  std::optional<ShortFault> Fault = ShortFault::parse(ShortForm);
  if (!Fault)
    return reportEnding({Ending::Crashed, "its error report is garbled"},
                        Request);
  Fault->report(Request.Sources);
  return ExitStatus::RuntimeError;
}

void noteRunningWatchdog() {
  WithColor::note(errs(), "biplanc")
      << "the watchdog is still on, so a board would start the program again\n";
}

ExitStatus reportEnding(const Ending &End, const RunRequest &Request) {
  StringRef Program = Request.Sources.Files.empty()
                          ? Request.Executable
                          : Request.Sources.Files.front();
  switch (End.How) {
  case Ending::Halted:
  case Ending::Dismissed:
    return ExitStatus::Done;
  case Ending::Crashed:
    errs() << Program << ": runtime error: the program crashed: " << End.Cause
           << '\n';
    return ExitStatus::RuntimeError;
  case Ending::OutOfTime:
    errs() << Program << ": stopped at the time limit of "
           << Request.TimeLimitMs.value_or(0) << " ms\n";
    return ExitStatus::TimedOut;
  case Ending::OutOfInput:
    errs() << Program
           << ": stopped while waiting for input: standard input has ended\n";
    return ExitStatus::TimedOut;
  case Ending::Abandoned:
    return ExitStatus::Failed;
  }
  llvm_unreachable("unknown ending");
}

Expected<ExitStatus> finishEmulation(const Ending &End, Console &Line,
                                     const RunRequest &Request,
                                     const Usage &Used) {
  Line.flush();
  if (int Signal = pendingInterruption())
    return exitBySignal(Signal);
  if (Line.writeError())
    return createFileError("standard output", Line.writeError());

  const std::optional<std::string> &Fault = Line.fault();
  ExitStatus Status = End.How == Ending::Halted && Fault
                          ? reportFault(*Fault, Request)
                          : reportEnding(End, Request);
  if (Request.ReportCycles)
    errs() << Used.Unit << ": " << Used.Count << '\n';
  if (Request.ReportStack)
    errs() << "stack: " << Used.StackBytes << '\n';
  return Status;
}

} // namespace biplanc
