//===- Main.cpp - The biplanc program -------------------------------------===//

#include "Basic/Limits.h"
#include "CommandLine.h"
#include "Process/Descriptor.h"
#include "Signals.h"
#include "llvm/Support/InitLLVM.h"
#include "llvm/Support/PrettyStackTrace.h"
#include "llvm/Support/WithColor.h"
#include "llvm/Support/thread.h"
#include <csignal>

using namespace llvm;
using namespace biplanc;

/// Reports a failure to write, which the stream would otherwise abort on.
static ExitStatus finishOutput(ExitStatus Status) {
  outs().flush();
  std::error_code Failure = outs().error();
  outs().clear_error();
  errs().clear_error();
  return Failure ? fail(createFileError("standard output", Failure)) : Status;
}

int main(int Count, const char **Words) {
  reserveClosedStreams();
  sigset_t Ignored = findIgnoredSignals();
  InitLLVM Process(Count, Words);
  tidyUpAtAnyEnd(Ignored);
  setBugReportMsg("biplanc has crashed. Please report this, with the program "
                  "and the lines below.\n");
  // A write past the limit on a file's size then fails like any other.
  std::signal(SIGXFSZ, SIG_IGN);

  // Every phase recurses on the program's nesting, so it gets a large stack.
  ExitStatus Status = ExitStatus::Failed;
  thread Worker(std::optional(limits::StackBytes), [&] {
    Status = runCommandLine(ArrayRef(Words, Count).drop_front());
  });
  {
    // A handler then stops the work, and does not race with it.
    SignalsHeld Held;
    Worker.join();
  }
  return to_underlying(finishOutput(Status));
}
