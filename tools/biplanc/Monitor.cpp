//===- Monitor.cpp - biplanc monitor --------------------------------------===//

#include "Monitor.h"
#include "Flash/Monitor.h"
#include "Flash/PicoUSB.h"
#include "Flash/Ports.h"
#include "Sema/Rates.h"
#include "llvm/Support/WithColor.h"

using namespace llvm;

namespace biplanc {

static sema::ListeningRate rateFor(const Request &R,
                                   const Compilation &Program) {
  return R.Baud ? sema::ListeningRate{*R.Baud}
                : sema::findListeningRate(Program.program(), R.Target, R.Opts);
}

Expected<SerialPort> openConsole(const Request &R, const Compilation &Program,
                                 std::string Path) {
  if (Path.empty())
    if (Error Failure = findSerialPort(R.Target).moveInto(Path))
      return Failure;
  uint32_t Baud = rateFor(R, Program).Baud;
  // Any other rate does as well there, and leaves the program running.
  if (Baud == BootloaderBaud && isPicoPort(Path))
    Baud = 115200;
  return SerialPort::open(Path, Baud);
}

ExitStatus showConsole(const Request &R, const Compilation &Program,
                       Expected<SerialPort> Port) {
  if (!Port)
    return fail(Port.takeError());
  if (rateFor(R, Program).HasRivals && !isPicoPort(Port->path()))
    WithColor::note(errs(), "biplanc")
        << "the program may use a rate other than " << Port->baud()
        << " baud; --baud chooses one\n";
  Expected<ExitStatus> Status = monitorPort(*Port, Program.program().Map);
  return Status ? *Status : fail(Status.takeError());
}

ExitStatus monitorCommand(const Request &R) {
  // The program is wanted only for its rate and the names of its files, and
  // may be for a board that has not been named.
  Compilation Program(R);
  if (!R.MainFile.empty())
    if (Error Failure = Program.analyse())
      return fail(std::move(Failure));
  return showConsole(R, Program, openConsole(R, Program, R.Port));
}

} // namespace biplanc
