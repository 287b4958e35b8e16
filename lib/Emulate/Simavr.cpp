//===- Simavr.cpp - Running an AVR image ----------------------------------===//
//
// libsimavr is under the GPL, so the work is done by a program of its own,
// tools/biplanc-simavr.
//
//===----------------------------------------------------------------------===//

#include "Basic/Installation.h"
#include "Emulate/BenchServer.h"
#include "Emulate/Runners.h"
#include "Process/ChildProcess.h"
#include "Process/Interruption.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include <cstring>

using namespace llvm;

namespace biplanc {

/// The dynamic loader's status when it cannot find a library.
static constexpr int MissingLibraryStatus = 127;

Expected<ExitStatus> runInSimavr(const Board &Target, const RunRequest &Request,
                                 bench::Bench &Wired) {
  std::string Runner = helperPath("biplanc-simavr");
  if (!sys::fs::can_execute(Runner))
    return createStringError("cannot find " + Runner +
                             ", which emulates board '" + Target.Name +
                             "'; install the package libsimavr-dev and build "
                             "biplanc again");

  std::vector<std::string> Command = {Runner, "--chip=" + Target.Machine,
                                      "--clock=" +
                                          std::to_string(Target.ClockHz)};
  Command.push_back(
      formatv("--console-pins={0},{1}", Target.ConsoleTx, Target.ConsoleRx));
  Channel Link;
  if (Error Failure = Link.open())
    return Failure;
  Command.push_back("--bench=" + std::to_string(Link.childEnd()));
  if (!Request.EEPROMFile.empty())
    Command.push_back("--eeprom=" + Request.EEPROMFile);
  if (Request.ReportStack)
    Command.emplace_back("--stack");
  if (Request.DebugPort)
    Command.push_back("--gdb=" + std::to_string(*Request.DebugPort));
  for (const std::string &File : Request.Sources.Files)
    Command.push_back("--source=" + File);
  Command.push_back("--string-size=" +
                    std::to_string(Request.Sources.StringSize));
  for (uint32_t Site : Request.Sources.StringIndexSites)
    Command.push_back("--string-index=" + std::to_string(Site));
  if (Request.TimeLimitMs)
    Command.push_back("--time-limit=" + std::to_string(*Request.TimeLimitMs));
  if (Request.ReportCycles)
    Command.emplace_back("--cycles");
  Command.insert(Command.end(), {"--", Request.Executable});

  Wired.start();
  Expected<ChildProcess> Emulator =
      ChildProcess::start(Command, {.Inherited = {Link.childEnd()}});
  if (!Emulator)
    return Emulator.takeError();
  Link.releaseChildEnd();
  serveBench(Wired, Link);
  ChildProcess::Exit Exit = Emulator->wait();
  if (isInterruption(Exit.Signal))
    return exitBySignal(Exit.Signal);
  if (Exit.Signal)
    return createStringError(Twine("simavr failed: ") + strsignal(Exit.Signal));
  if (Exit.Status == MissingLibraryStatus)
    return createStringError("cannot load simavr, which emulates board '" +
                             Target.Name + "'; install the package libsimavr2");
  return static_cast<ExitStatus>(Exit.Status);
}

} // namespace biplanc
