//===- QemuPins.cpp - The pins' changes, from QEMU's log ------------------===//

#include "Emulate/Qemu/QemuPins.h"
#include "Bench/PinLog.h"
#include "llvm/Support/LineIterator.h"
#include "llvm/Support/MemoryBuffer.h"

using namespace llvm;

namespace biplanc {

std::vector<std::string> optionsToLogPins(const QemuMachine &Machine,
                                          StringRef QemuLog) {
  return {"-D", QemuLog.str(), "-d",
          Machine.isSTM32()
              ? "trace:systick_write,trace:nvic_acknowledge_irq,unimp"
              : "trace:systick_write,trace:systick_timer_tick,"
                "trace:nrf51_gpio_update_output_irq,trace:nrf51_gpio_set"};
}

static int64_t numberAfter(StringRef Line, StringRef Word) {
  int64_t Number = 0;
  return Line.split(Word).second.consumeInteger(0, Number) ? -1 : Number;
}

/// A port's BSRR has a bit that sets each pin, and then one that clears it.
static void addPortWrite(PinLog &Log, uint64_t Time, StringRef Line,
                         const QemuMachine &Machine) {
  constexpr unsigned PortWidth = 16;
  int64_t Offset = Machine.Name == "netduinoplus2" ? 0x18 : 0x10;
  if (numberAfter(Line, "offset ") != Offset)
    return;
  unsigned First = (Line[strlen("GPIO")] - 'A') * PortWidth;
  int64_t Bits = numberAfter(Line, "value ");
  for (unsigned Bit = 0; Bit < 2 * PortWidth; ++Bit)
    if (Bits >> Bit & 1)
      Log.add(Time, First + (Bit % PortWidth), Bit < PortWidth ? High : Low);
}

Error convertToPinLog(const QemuMachine &Machine, StringRef QemuLog,
                      StringRef PinLogFile) {
  auto File = MemoryBuffer::getFile(QemuLog);
  if (!File)
    return createFileError(QemuLog, File.getError());
  PinLog Log(PinLogFile);
  // A new period takes effect as the last one ends, or when SysTick is started.
  uint64_t Cycles = 0, Period = 0, NextPeriod = 0;
  // Changes within a period are set a nanosecond apart, to keep their order.
  uint64_t Time = 0;
  std::array<bool, UINT8_MAX + 1> IsDriven = {};
  for (StringRef Line : make_range(line_iterator(**File), line_iterator())) {
    if (Line.contains("systick_timer_tick") || Line.contains("IRQ: 15 ")) {
      Cycles += std::exchange(Period, NextPeriod);
      Time = std::max(Time, Cycles * 1000 / (Machine.SysTickHz / 1'000'000));
    } else if (Line.contains("systick_write")) {
      if (numberAfter(Line, "addr ") == SysTickReload - SysTickControl)
        NextPeriod = numberAfter(Line, "data ") + 1;
      else
        Period = NextPeriod;
    } else if (Line.contains("nrf51_gpio_")) {
      int64_t Value = numberAfter(Line, "value ");
      auto Pin = ChipPin(numberAfter(Line, "line "));
      IsDriven[Pin] = IsDriven[Pin] || Line.contains("nrf51_gpio_set");
      if (Value >= 0 || !IsDriven[Pin])
        Log.add(++Time, Pin, Value < 0 ? Floating : Value ? High : Low);
    } else if (Line.starts_with("GPIO") && Line.contains("write")) {
      addPortWrite(Log, ++Time, Line, Machine);
    }
  }
  Log.end(Time);
  return Error::success();
}

} // namespace biplanc
