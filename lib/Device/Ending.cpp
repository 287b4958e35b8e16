//===- Ending.cpp - How a run ended, and the report of it -----------------===//

#include "Device/Ending.h"
#include "Device/Console.h"
#include "Device/Interruption.h"
#include "llvm/Support/ErrorHandling.h"
#include "llvm/Support/WithColor.h"
#include "llvm/Support/raw_ostream.h"

using namespace llvm;

namespace biplanc {

std::optional<ShortFault> ShortFault::parse(StringRef Text) {
  ShortFault Found;
  unsigned Kind = 0;
  if (!Text.consume_front("\aE") || Text.consumeInteger(10, Kind) ||
      !Text.consume_front(":") || Text.consumeInteger(10, Found.Line) ||
      (Text.consume_front(":") && Text.consumeInteger(10, Found.File)) ||
      Text != "\n" || Kind > UINT8_MAX || reasonFor(Fault(Kind)).empty())
    return std::nullopt;
  Found.Kind = static_cast<Fault>(Kind);
  return Found;
}

void ShortFault::report(const SourceMap &Sources) const {
  std::string Place =
      File ? "included file " + std::to_string(File) : "program";
  if (File < Sources.Files.size())
    Place = Sources.Files[File];
  Place += ':' + std::to_string(Line);
  errs() << Place << ": runtime error: " << reasonFor(Kind) << '\n';
  if (Sources.StringSize &&
      (Kind == Fault::StringTooLong ||
       (Kind == Fault::IndexOutOfRange &&
        is_contained(Sources.StringIndexSites, site::of(File, Line)))))
    errs() << Place << ": note: a string holds " << Sources.StringSize
           << " bytes; --string-size changes that\n";
}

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
