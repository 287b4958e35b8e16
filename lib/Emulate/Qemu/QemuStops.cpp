//===- QemuStops.cpp - What is done at a mark or an alarm -----------------===//

#include "Emulate/Qemu/QemuRun.h"

using namespace llvm;

namespace biplanc {

static constexpr uint32_t CountProcessorCycles = 0b101;
static constexpr uint32_t ExceptionNumberMask = 0x1FF;
/// Where the processor saves PC, from the stack pointer in a handler.
static constexpr uint32_t SavedPCOffset = 24;
/// A mark is on a load of this size, whose result is not used.
static constexpr uint32_t MarkedInstructionSize = 2;

void QemuRun::watchPolls(bool On) {
  WatchesPolls = On;
  Debugger.watchReads(ReadByPollMarks, On);
}

/// QEMU takes a stopped processor for a sleeping one, and moves its clock on to
/// the next timer event, which may be an hour away. So while there are stops
/// for input, a silent SysTick runs. Its period is the time that the bytes of
/// one stop would spend on the wire.
void QemuRun::setTick(Tick State) {
  constexpr uint32_t BytesPerSecond = 115200 / 10;
  // It also times the pins, and then never stops.
  constexpr uint32_t HzForPins = 10'000;
  if (Machine.isSTM32() || (HasBench && Ticker == Tick::Steady))
    return;
  Ticker = HasBench ? Tick::Steady : State;
  Qemu.writeDevice(SysTickReload, HasBench
                                      ? Machine.SysTickHz / HzForPins - 1
                                      : Machine.SysTickHz / BytesPerSecond *
                                            Machine.ReceiverCapacity);
  Qemu.writeDevice(SysTickControl,
                   State == Tick::On ? CountProcessorCycles : 0);
}

/// A user's C may read one of the watched registers too, and needs the value.
void QemuRun::stepOverUnmarkedRead() {
  Debugger.watchReads(ReadByMarks, false);
  Debugger.watchReads(ReadByPollMarks, false);
  Debugger.step();
  Debugger.watchReads(ReadByMarks, true);
  Debugger.watchReads(ReadByPollMarks, WatchesPolls);
}

bool QemuRun::inputIsOnItsWay() {
  return Qemu.serialHasBacklog() ||
         (Qemu.readDevice(Machine.ReceivedRegister) & Machine.ReceivedBits);
}

/// Sends no more than an empty UART takes at once.
bool QemuRun::sendInput() {
  std::string Bytes;
  while (Bytes.size() < Machine.ReceiverCapacity) {
    std::optional<uint8_t> Byte = Line.read();
    if (!Byte)
      break;
    Bytes += char(*Byte);
  }
  Qemu.sendToSerial(Bytes);
  return !Bytes.empty();
}

Ending QemuRun::explainUnexpectedInterrupt() {
  unsigned Slot = Debugger.readRegister(GdbStub::XPSR) & ExceptionNumberMask;
  uint32_t Stack = Debugger.readRegister(GdbStub::SP);
  if (Stack < Target.RAMStart)
    return {Ending::Crashed, "the stack ran out of RAM"};
  std::string Place = Image.describe(Debugger.readWord(Stack + SavedPCOffset));
  if (Slot == HardFaultSlot)
    return {Ending::Crashed, "hard fault at " + Place};
  return {Ending::Crashed, "an interrupt with no handler came at " + Place};
}

std::optional<Ending> QemuRun::handleStop() {
  Qemu.drainSerial();
  uint32_t Address = Debugger.readRegister(GdbStub::PC);
  if (Alarm.ringsAt(Address)) {
    Debugger.writeRegister(GdbStub::PC, Address + MarkedInstructionSize);
    Alarm.noteStop();
    return answerAlarm();
  }
  std::optional<Mark> Kind = Image.markAt(Address);
  if (!Kind) {
    stepOverUnmarkedRead();
    return std::nullopt;
  }

  switch (*Kind) {
  case Mark::Halt:
    return Ending{Ending::Halted};
  case Mark::Crash:
    return explainUnexpectedInterrupt();
  case Mark::Fault:
    Line.beginFault();
    // The calls that have led here are still there to be seen.
    if (std::optional<Ending> End =
            User ? serveGdb(GdbServer::Aborted) : std::nullopt)
      return End;
    break;
  case Mark::Port:
  case Mark::Lend:
    llvm_unreachable("it reads no watched register");
  case Mark::Poll:
    if (!inputIsOnItsWay())
      sendInput();
    StreamsInput = Line.isLive();
    if (Line.isLive() || Line.inputHasEnded())
      watchPolls(false);
    // A live pipe still has stops, whenever the board waits for it.
    if (Line.isTerminal() || Line.inputHasEnded())
      setTick(Tick::Off);
    break;
  case Mark::Sleep:
    // Ticks would make the sleep slow. Without them, stopping at this mark once
    // more moves the clock to the sleep's end.
    if (Ticker == Tick::On) {
      setTick(Tick::Paused);
      return std::nullopt;
    }
    if (Ticker == Tick::Paused)
      setTick(Tick::On);
    break;
  case Mark::Wait:
    if (inputIsOnItsWay())
      break;
    if (!Line.isTerminal())
      Line.awaitInput();
    Starved = !sendInput();
    if (Starved && Line.inputHasEnded())
      return Ending{Ending::OutOfInput};
    break;
  }
  Debugger.writeRegister(GdbStub::PC, Address + MarkedInstructionSize);
  return std::nullopt;
}

} // namespace biplanc
