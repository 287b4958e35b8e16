//===- Native.cpp - Running a program on this computer --------------------===//

#include "Bench/PinLog.h"
#include "Emulate/Ending.h"
#include "Emulate/Runners.h"
#include "Process/ChildProcess.h"
#include "Process/Interruption.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/ScopeExit.h"
#include <cstring>

using namespace llvm;

namespace biplanc {

static Expected<ExitStatus> runInGdb(std::vector<std::string> Command) {
  Expected<std::string> Gdb = findTool("gdb", "debugs the program", "gdb");
  if (!Gdb)
    return Gdb.takeError();
  Command.insert(Command.begin(), {*Gdb, "-quiet", "--args"});
  Expected<ChildProcess> Debugger = ChildProcess::start(Command, {});
  if (!Debugger)
    return Debugger.takeError();
  // The terminal gives Ctrl-C to gdb, for which it is no reason to end.
  forwardInterruptions(0);
  return Debugger->wait().Status ? ExitStatus::Failed : ExitStatus::Done;
}

Expected<ExitStatus> runNatively(const RunRequest &Request) {
  std::string BenchFile = Request.ScratchFolder + "/bench";
  if (Error Failure = Request.Wired.save(BenchFile))
    return Failure;
  setenv("BIPLANC_BENCH", BenchFile.c_str(), /*replace=*/1);
  std::vector<std::string> Command = {Request.Executable};
  append_range(Command, Request.Arguments);

  auto Start = std::chrono::steady_clock::now();
  scope_exit EndLog([&] {
    uint64_t Nanoseconds =
        std::chrono::nanoseconds(std::chrono::steady_clock::now() - Start)
            .count();
    PinLog(Request.Wired.PinLogFile)
        .end(std::min(Nanoseconds,
                      Request.TimeLimitMs.value_or(UINT32_MAX) * 1'000'000));
  });
  if (Request.DebugPort)
    return runInGdb(Command);
  Expected<ChildProcess> Program = ChildProcess::start(Command, {});
  if (!Program)
    return Program.takeError();

  std::optional<std::chrono::milliseconds> Limit;
  if (Request.TimeLimitMs)
    Limit.emplace(std::min<uint64_t>(*Request.TimeLimitMs, INT64_MAX));
  ChildProcess::Exit Exit = Program->wait(Limit);
  if (Exit.TimedOut)
    return reportEnding({Ending::OutOfTime}, Request);
  if (isInterruption(Exit.Signal))
    return exitBySignal(Exit.Signal);
  if (Exit.Signal)
    return reportEnding({Ending::Crashed, strsignal(Exit.Signal)}, Request);
  // The runtime has reported any run-time error itself.
  return static_cast<ExitStatus>(Exit.Status);
}

} // namespace biplanc
