//===- Native.cpp - Running a program on this computer --------------------===//

#include "Bench/Waveforms.h"
#include "Emulate/BenchServer.h"
#include "Emulate/Ending.h"
#include "Emulate/Runners.h"
#include "Process/ChildProcess.h"
#include "Process/Interruption.h"
#include <cstring>
#include <sys/socket.h>
#include <thread>

using namespace llvm;
using namespace std::chrono;

namespace biplanc {

namespace {
/// Serves the bench while the program is waited for, up to its last words.
class Attendant {
public:
  Attendant(bench::Bench &Wired, Channel &Link) : Link(Link) {
    // The thread that waits has to be the one that gets SIGCHLD.
    sigset_t All, Before;
    sigfillset(&All);
    pthread_sigmask(SIG_BLOCK, &All, &Before);
    Worker = std::thread([&] { serveBench(Wired, Link); });
    pthread_sigmask(SIG_SETMASK, &Before, nullptr);
  }
  Attendant(const Attendant &) = delete;
  Attendant &operator=(const Attendant &) = delete;
  ~Attendant() {
    shutdown(Link.ourEnd(), SHUT_RD);
    Worker.join();
  }

private:
  Channel &Link;
  std::thread Worker;
};
} // namespace

/// runtime/host/board reads these.
static void setOrClear(const char *Variable, const std::string &Value) {
  Value.empty() ? unsetenv(Variable)
                : setenv(Variable, Value.c_str(), /*replace=*/1);
}

static Expected<ChildProcess::Exit>
runAttended(ArrayRef<std::string> Command, const RunRequest &Request,
            bench::Bench &Wired, std::optional<milliseconds> Limit) {
  Channel Link;
  if (Error Failure = Link.open())
    return Failure;
  ChildProcess::Options How;
  if (!Wired.isBare())
    How.Inherited = {Link.childEnd()};
  setOrClear("BIPLANC_BENCH",
             Wired.isBare() ? "" : std::to_string(Link.childEnd()));
  setOrClear("BIPLANC_EEPROM", Request.EEPROMFile);
  Wired.start();
  Expected<ChildProcess> Program = ChildProcess::start(Command, How);
  if (!Program)
    return Program.takeError();
  // The terminal gives Ctrl-C to gdb, for which it is no reason to end.
  if (Request.DebugPort)
    forwardInterruptions(0);
  Attendant Serving(Wired, Link);
  return Program->wait(Limit);
}

Expected<ExitStatus> runNatively(const Board &Target, const RunRequest &Request,
                                 bench::Bench &Wired) {
  std::vector<std::string> Command = {Request.Executable};
  append_range(Command, Request.Arguments);
  if (Request.DebugPort) {
    Expected<std::string> Gdb = findTool("gdb", "debugs the program", "gdb");
    if (!Gdb)
      return Gdb.takeError();
    Command.insert(Command.begin(), {*Gdb, "-quiet", "--args"});
  }

  std::optional<milliseconds> Limit;
  if (Request.TimeLimitMs && !Request.DebugPort)
    Limit.emplace(*Request.TimeLimitMs);
  bool KeepsRealTime = !Target.ClockHz;
  if (Limit && !KeepsRealTime)
    Wired.endAt(*std::exchange(Limit, std::nullopt));

  auto Start = steady_clock::now();
  Expected<ChildProcess::Exit> Exit =
      runAttended(Command, Request, Wired, Limit);
  if (!Exit)
    return Exit.takeError();
  if (bench::Waveforms *Record = Wired.Around.Record; Record && KeepsRealTime)
    Record->endAt(std::min<bench::Time>(steady_clock::now() - Start,
                                        Limit.value_or(hours(1000))));

  if (Request.DebugPort)
    return Exit->Status ? ExitStatus::Failed : ExitStatus::Done;
  if (Exit->TimedOut || (Wired.isOutOfTime() && !Exit->Status))
    return reportEnding({Ending::OutOfTime}, Request);
  if (isInterruption(Exit->Signal))
    return exitBySignal(Exit->Signal);
  if (Exit->Signal)
    return reportEnding({Ending::Crashed, strsignal(Exit->Signal)}, Request);
  // The runtime has reported any run-time error itself.
  return static_cast<ExitStatus>(Exit->Status);
}

} // namespace biplanc
