//===- Flash.cpp - biplanc flash ------------------------------------------===//

#include "Flash/Flash.h"
#include "Files.h"
#include "Flash/PicoUSB.h"
#include "Flash/Ports.h"
#include "Monitor.h"
#include "llvm/Support/FileSystem.h"

using namespace llvm;

namespace biplanc {

ExitStatus flashCommand(const Request &R) {
  Compilation Program(R);
  if (Error Failure = Program.check())
    return fail(std::move(Failure));

  // The console is opened first, so that the program's first words are not
  // lost. A port that cannot be opened yet may appear once the board starts.
  std::string Port = sys::fs::is_directory(R.Port) ? "" : R.Port;
  std::optional<SerialPort> Console;
  // A Pico's own port comes only with the program, which keeps those words.
  bool AwaitsPico = hasPicoPort(R.Target) && (Port.empty() || isPicoPort(Port));
  std::vector<std::string> OtherPicos;
  auto Listen = [&](const std::string &PortOfFlasher) {
    OtherPicos = listPicoPorts();
    if (AwaitsPico && !OtherPicos.empty())
      return;
    if (!PortOfFlasher.empty())
      Port = PortOfFlasher;
    Console = expectedToOptional(openConsole(R, Program, Port));
    if (Console)
      Console->discardInput();
  };

  Error Failure = withScratchFolder([&](StringRef Scratch) -> Error {
    const std::string &Ending = R.Target.ImageEnding;
    Expected<backend::Output> Built = Program.build(formatFor(Ending), Scratch);
    if (!Built)
      return Built.takeError();
    Program.reportMemory(R.MainFile, Built->Used);
    // The source's own name may have characters that mean something to a
    // flasher.
    FlashRequest Flash = {(Scratch + "/firmware" + Ending).str(), Scratch.str(),
                          R.Port, R.IsDryRun};
    if (Error Unwritten =
            writeWhole(Flash.Image, Built->Bytes, /*Executable=*/false))
      return Unwritten;
    if (R.Monitors)
      Flash.BeforeFlashing = Listen;
    return flashImage(R.Target, Flash);
  });
  if (Failure)
    return fail(std::move(Failure));
  if (!R.Monitors || R.IsDryRun)
    return ExitStatus::Done;
  if (std::string Own = AwaitsPico ? awaitPicoPort(OtherPicos) : "";
      !Own.empty()) {
    Console.reset();
    Port = Own;
  }
  // The flasher may have changed the port's rate, or made it go away.
  if (Console && !errorToBool(Console->configure()))
    return showConsole(R, Program, std::move(*Console));
  Console.reset();
  return showConsole(R, Program, openConsole(R, Program, Port));
}

} // namespace biplanc
