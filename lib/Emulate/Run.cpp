//===- Run.cpp - Running an image, natively or in an emulator -------------===//

#include "Emulate/Run.h"
#include "Bench/Bench.h"
#include "Bench/Part.h"
#include "Emulate/Qemu/QemuMachine.h"
#include "Emulate/Runners.h"
#include "Process/Descriptor.h"
#include "Process/Interruption.h"

using namespace llvm;

namespace biplanc {

bool emulatesPorts(const Board &Target) {
  const QemuMachine *Machine = findQemuMachine(Target.Machine);
  return !Machine || !Machine->isSTM32();
}

Error checkRequest(const Board &Target, const RunRequest &Request,
                   const bench::Bench &Wired) {
  auto Cannot = [&](const Twine &What) {
    return createStringError("the emulator of " + Target.Name + " cannot " +
                             What + "; use the host, or an AVR board");
  };
  if (Target.isHost() && (Request.ReportCycles || Request.ReportStack))
    return createStringError(
        Twine("only an emulator ") +
        (Request.ReportCycles ? "counts cycles" : "measures the stack") +
        "; name a board with --board");
  if (Target.Emulator == "rp2040js" && Request.DebugPort)
    return Cannot("serve gdb");
  if (Target.Emulator != "qemu")
    return Error::success();
  const QemuMachine *Machine = findQemuMachine(Target.Machine);
  if (!Machine)
    return createStringError("biplanc cannot drive QEMU's machine '" +
                             Target.Machine + "'");
  for (const std::unique_ptr<bench::Part> &Part : Wired.parts())
    if (Part->needsFineTime())
      return Cannot("time its pins finely enough for '" + Part->name() + "'");
  if (Wired.drivesPins() && !emulatesPorts(Target))
    return Cannot("drive inputs");
  if (Wired.drivesADC())
    return Cannot("drive the ADC");
  return Error::success();
}

Expected<ExitStatus> runImage(const Board &Target, const RunRequest &Request,
                              bench::Bench &Wired) {
  silenceClosedStreams();
  InterruptionScope Interruptions;
  if (Target.Emulator == "native")
    return runNatively(Target, Request, Wired);
  if (Target.Emulator == "simavr")
    return runInSimavr(Target, Request, Wired);
  if (Target.Emulator == "qemu")
    return runInQemu(Target, Request, Wired);
  if (Target.Emulator == "rp2040js")
    return runInRp2040js(Target, Request, Wired);
  return createStringError("there is no emulator for board '" + Target.Name +
                           "'");
}

} // namespace biplanc
