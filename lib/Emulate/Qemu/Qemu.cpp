//===- Qemu.cpp - Running a Cortex-M image --------------------------------===//

#include "Board/EEPROMPages.h"
#include "Emulate/Qemu/QemuInputs.h"
#include "Emulate/Qemu/QemuRun.h"
#include "Emulate/Runners.h"

using namespace llvm;
using namespace std::chrono_literals;

namespace biplanc {

/// How often output is passed on and live input looked for.
static constexpr auto Heartbeat = 5ms;
/// How many of those pass between looks at what a runaway board has used.
static constexpr unsigned BeatsPerAudit = 40;

std::optional<Ending> QemuRun::serveGdb(GdbServer::Signal Why) {
  Qemu.drainSerial();
  Line.flush();
  GdbServer::Wish Next = User->serve(Why, [&](StringRef Packet) {
    return Packet.starts_with("qSupported")
               ? "PacketSize=800;qXfer:features:read+"
               : Debugger.request(Packet);
  });
  Steps = Next == GdbServer::Wish::Step;
  return Next == GdbServer::Wish::End ? std::optional(Ending{Ending::Halted})
                                      : std::nullopt;
}

/// RAM that the stack has not reached is as it was at the start.
uint64_t QemuRun::stackBytesUsed() {
  uint32_t Top = Image.addressOf("bp_stack_top").value_or(Target.RAMStart);
  std::string Stack =
      Debugger.readBytes(Target.RAMStart, Top - Target.RAMStart);
  return StringRef(Stack).ltrim(char(Firmware::UnsetRAMByte)).size();
}

std::optional<Ending> QemuRun::attendWhileRunning() {
  Line.flush();
  if (Line.isAbandoned())
    return Ending{Ending::Abandoned};
  if (StreamsInput) {
    while (!Qemu.serialHasBacklog() && sendInput())
      Starved = false;
    if (Starved && Line.inputHasEnded())
      return Ending{Ending::OutOfInput};
  }
  if (User && User->wantsStop())
    Debugger.interrupt();
  return ++Beats % BeatsPerAudit ? std::nullopt : answerDeafBoard();
}

Expected<Ending> QemuRun::explainExit() {
  Qemu.drainSerial();
  if (Line.isAbandoned())
    return Ending{Ending::Abandoned};
  std::string Messages = Qemu.messages();
  // QEMU gives up where a chip would lock up, on a fault within a fault.
  if (StringRef(Messages).contains("Lockup"))
    return Ending{Ending::Crashed, "the processor locked up, as it does when "
                                   "the stack runs out of RAM"};
  Line.flush();
  return createStringError("QEMU ended unexpectedly" +
                           (Messages.empty() ? "" : ":\n" + Messages));
}

Expected<Ending> QemuRun::follow() {
  if (std::optional<Ending> End = HorizonUs ? reachTime(0) : std::nullopt)
    return *End;
  if (std::optional<Ending> End =
          User ? serveGdb(GdbServer::Trapped) : std::nullopt)
    return *End;
  for (;;) {
    Debugger.resume(Steps);
    IsRunning = true;
    do {
      if (std::optional<Ending> End = attendWhileRunning())
        return *End;
    } while (!Qemu.stopsWithin(Heartbeat));
    GdbStub::Stop Where = Debugger.awaitStop();
    IsRunning = false;
    if (Where == GdbStub::Stop::Gone)
      return explainExit();
    bool IsOurs = Where == GdbStub::Stop::AtWatchpoint || !User;
    if (std::optional<Ending> End =
            IsOurs ? handleStop() : serveGdb(GdbServer::Trapped))
      return *End;
  }
}

Error QemuRun::prepare() {
  Expected<std::vector<std::string>> Options = optionsForBench();
  if (!Options)
    return Options.takeError();
  if (Error Failure = Qemu.start(Target, Image, Request, *Options))
    return Failure;
  if (Error Failure = loadEEPROM())
    return Failure;
  Debugger.watchReads(ReadByMarks, true);
  if (Image.hasMark(Mark::Poll))
    watchPolls(true);
  if (WatchesPolls || HasBench || Request.DebugPort)
    setTick(Tick::On);
  if (Request.TimeLimitMs || HasBench)
    if (Error Failure = startAlarm())
      return Failure;
  if (!Request.DebugPort)
    return Error::success();
  return User.emplace().open(*Request.DebugPort, "gdb-multiarch",
                             Request.Executable);
}

Expected<ExitStatus> QemuRun::run() {
  if (Error Failure = prepare())
    return Failure;
  Expected<Ending> End = follow();
  if (!End)
    return End.takeError();
  if (Error Failure = keepEEPROM())
    return Failure;
  finishBench(*End);
  Usage Used = {"instructions",
                Request.ReportCycles ? Qemu.instructionCount() : 0,
                Request.ReportStack ? stackBytesUsed() : 0};
  Expected<ExitStatus> Status = finishEmulation(*End, Line, Request, Used);
  if (User && Status)
    User->reportExit(to_underlying(*Status));
  return Status;
}

Expected<ExitStatus> runInQemu(const Board &Target, const RunRequest &Request,
                               bench::Bench &Wired) {
  const QemuMachine *Machine = findQemuMachine(Target.Machine);
  assert(Machine && "checkRequest() has refused any other");
  Expected<Firmware> Image =
      Firmware::load(Request.Executable, Target.FlashStart, Target.FlashSize);
  if (!Image)
    return Image.takeError();
  if (Image->addressOf("bp_ram_taken") > Target.EmulatedRAM)
    return createStringError("the program needs more than the " +
                             Twine(Target.EmulatedRAM) +
                             " bytes of RAM that QEMU gives " + Target.Name +
                             "; it can be flashed, or run on a larger board");
  // See runtime/stm32/clock.c.
  if (Machine->isSTM32())
    Image->patch("bp_clock_hz", Machine->SysTickHz);
  if (Wired.drivesPins()) {
    redirectGPIOTE(*Image);
    // gdb would step into the trap.
    if (!Request.DebugPort && (Wired.lastPlanned().count() || Wired.answers()))
      QemuAlarm::trapPortReads(*Image);
  }
  // The alarm borrows a kilobyte, which must not be one of eeprom[]'s.
  QemuMachine Fitted = *Machine;
  if (EEPROMPages Pages = pagesForEEPROM(Target);
      Image->addressOf(EEPROMStateSymbol) &&
      Fitted.SpareFlash - Pages.Start < Pages.bytes())
    Fitted.SpareFlash = Pages.Start - 1024;
  return QemuRun(Target, Fitted, *Image, Request, Wired).run();
}

} // namespace biplanc
