//===- QemuBench.cpp - Stopping QEMU at the bench's times -----------------===//
//
// The bench hears of the pins and the console only at a stop, so it looks at
// all that a step expects each millisecond.
//
//===----------------------------------------------------------------------===//

#include "Bench/Waveforms.h"
#include "Emulate/BenchServer.h"
#include "Emulate/Qemu/QemuInputs.h"
#include "Emulate/Qemu/QemuRun.h"

using namespace llvm;

namespace biplanc {

using namespace bench;

static constexpr uint64_t NoAlarm = UINT64_MAX;

/// A stop costs an STM32 the rest of its millisecond, so with one in each the
/// program would never run.
static constexpr uint64_t STM32RestUs = 5000;

/// How long parts go on after the last step. A longer time needs coarser ticks.
static constexpr Time LifeOfParts = 1h;

Expected<std::vector<std::string>> QemuRun::optionsForBench() {
  std::vector<std::string> Options;
  if (Wired.watchesPins())
    if (Error Failure =
            Pins.open(Request.ScratchFolder + "/pins.log").moveInto(Options))
      return Failure;
  if (Wired.drivesPins())
    append_range(Options, optionsForGPIOTE());
  return Options;
}

Error QemuRun::startAlarm() {
  Time Last = Wired.lastPlanned() + (Wired.parts().empty() ? 0s : LifeOfParts);
  uint64_t LatestMs =
      Request.TimeLimitMs.value_or(std::min(Last, Latest - 1ms) / 1ms);
  HorizonUs = (LatestMs + 1) * 1000;
  if (Wired.answers() && !Request.DebugPort)
    Alarm.stopAtPortReads();
  if (Error Failure = Alarm.install(Target, Image, LatestMs))
    return Failure;
  if (Wired.watchesConsole())
    Line.OnOutput = [this](StringRef Bytes) {
      if (Wired.watchesConsole())
        Unheard += Bytes;
    };
  Wired.Steps.lookAtEverything();
  Wired.start();
  return Error::success();
}

void QemuRun::tellBench() {
  for (char Byte : std::exchange(Unheard, {}))
    Wired.hear(Byte);
  Pins.catchUp();
}

/// Does what is due at this time, and sets the alarm for the next.
std::optional<Ending> QemuRun::reachTime(uint64_t Us) {
  uint64_t LimitUs =
      Request.TimeLimitMs ? *Request.TimeLimitMs * 1000 : NoAlarm;
  // A board that is reporting a run-time error is left to finish.
  if (Line.fault()) {
    Alarm.ringAt(AlarmUs = Us);
    return std::nullopt;
  }
  if (Us >= LimitUs)
    return Ending{Ending::OutOfTime};

  tellBench();
  Wired.advanceTo(std::chrono::microseconds(Us));
  Reply Said = Wired.reply();
  if (Said.Now == Stage::Over)
    return Ending{Ending::Dismissed};
  tellConsole(Line, Said);
  for (auto [What, Pin, Value] : Said.Effects)
    if (auto How = Drive(Value); What == Effect::Pin)
      driveInput(Qemu, Pin,
                 How == Drive::None ? std::nullopt
                                    : std::optional(How == Drive::High ||
                                                    How == Drive::PullUp));

  uint64_t WakeUs = divideCeil(Said.Wake.count(), 1000);
  uint64_t SoonestUs = Us + (Machine.isSTM32() ? STM32RestUs : 0);
  AlarmUs = std::min(LimitUs, WakeUs <= HorizonUs ? std::max(WakeUs, SoonestUs)
                                                  : NoAlarm);
  // QEMU is 100 us late with the first ring, so that is one for nothing.
  if (!Us && HasBench && !Machine.isSTM32())
    AlarmUs = 1;
  // With no time to come, this only silences it.
  Alarm.ringAt(AlarmUs == NoAlarm ? Us : AlarmUs);
  return std::nullopt;
}

/// An alarm that has been kept waiting may have let later times go by too.
std::optional<Ending> QemuRun::answerAlarm() {
  // The stop is then for a read of the port, which a part may have to answer.
  bool IsEarly = !Machine.isSTM32() && !Alarm.hasRung();
  for (uint64_t Us = IsEarly ? Alarm.elapsedUs() : AlarmUs; Us != NoAlarm;
       Us = AlarmUs) {
    if (std::optional<Ending> End = reachTime(Us))
      return End;
    if (AlarmUs <= Us || !Alarm.isPast(AlarmUs))
      break;
  }
  return std::nullopt;
}

/// A board that keeps its interrupts off never hears the alarm.
std::optional<Ending> QemuRun::answerDeafBoard() {
  constexpr uint64_t PatienceMs = 100;
  if (!HorizonUs || Line.fault())
    return std::nullopt;
  Pins.catchUp();
  uint64_t BusyMs = Qemu.busyMs();
  if (Request.TimeLimitMs && BusyMs > *Request.TimeLimitMs + PatienceMs)
    return Ending{Ending::OutOfTime};
  if (AlarmUs == NoAlarm || BusyMs < AlarmUs / 1000 + PatienceMs)
    return std::nullopt;
  return reachTime(std::min(BusyMs * 1000, HorizonUs));
}

void QemuRun::finishBench(const Ending &End) {
  if (!HasBench)
    return;
  tellBench();
  if (Waveforms *Record = Wired.Around.Record)
    Record->endAt(Wired.Around.Timeline.now());
  if (End.How == Ending::Halted && !Line.fault())
    Wired.finishAlone();
}

} // namespace biplanc
