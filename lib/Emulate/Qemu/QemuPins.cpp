//===- QemuPins.cpp - The pins' changes, from QEMU's log ------------------===//

#include "Emulate/Qemu/QemuPins.h"
#include "llvm/ADT/Sequence.h"
#include <fcntl.h>

using namespace llvm;

namespace biplanc {

using namespace bench;

Expected<std::vector<std::string>> QemuPins::open(StringRef Path) {
  Log = Descriptor(::open(Path.str().c_str(), O_RDWR | O_CREAT | O_CLOEXEC,
                          S_IRUSR | S_IWUSR));
  if (Log.get() < 0)
    return createFileError(Path, errnoAsErrorCode());
  return std::vector<std::string>{
      "-D", Path.str(), "-d",
      Machine.isSTM32() ? "trace:systick_write,trace:nvic_acknowledge_irq,unimp"
                        : "trace:systick_write,trace:systick_timer_tick,"
                          "trace:nrf51_gpio_write"};
}

static int64_t numberAfter(StringRef Line, StringRef Word) {
  int64_t Number = 0;
  return Line.split(Word).second.consumeInteger(0, Number) ? -1 : Number;
}

/// Changes within a period are set a nanosecond apart, to keep their order.
void QemuPins::tell(ChipPin Pin, Drive How) {
  Wired.advanceTo(Wired.Around.Timeline.now() + 1ns);
  Wired.see(Pin, How);
}

/// A port's BSRR has a bit that sets each pin, and then one that clears it.
void QemuPins::writeSTM32Port(StringRef Line) {
  constexpr unsigned PortWidth = 16;
  int64_t Offset = Machine.Name == "netduinoplus2" ? 0x18 : 0x10;
  if (numberAfter(Line, "offset ") != Offset)
    return;
  unsigned First = (Line[strlen("GPIO")] - 'A') * PortWidth;
  int64_t Bits = numberAfter(Line, "value ");
  for (unsigned Bit : seq(2 * PortWidth))
    if (Bits >> Bit & 1)
      tell(First + (Bit % PortWidth), firmly(Bit < PortWidth));
}

/// Each register of all the pins is followed by one that sets bits in it, and
/// one that clears them.
static void writeBits(uint32_t &Register, uint32_t Offset, uint32_t Value) {
  if (Offset == 0)
    Register = Value;
  else if (Offset == 4)
    Register |= Value;
  else if (Offset == 8)
    Register &= ~Value;
}

void QemuPins::writeNRF51Port(uint32_t Offset, uint32_t Value) {
  constexpr uint32_t Out = 0x504, Dir = 0x514, FirstConfiguration = 0x700;
  constexpr std::array ByPullBits = {Drive::None, Drive::PullDown, Drive::None,
                                     Drive::PullUp};
  uint32_t OutputsBefore = Outputs, DirectionsBefore = Directions;
  writeBits(Outputs, Offset - Out, Value);
  writeBits(Directions, Offset - Dir, Value);
  uint32_t Changed =
      (Outputs ^ OutputsBefore) | (Directions ^ DirectionsBefore);
  if (uint32_t Pin = (Offset - FirstConfiguration) / 4; Pin < Pulls.size()) {
    Pulls[Pin] = ByPullBits[Value >> 2 & 3];
    writeBits(Directions, Value & 1 ? 4 : 8, 1U << Pin);
    Changed = 1U << Pin;
  }
  for (ChipPin Pin : seq(Pulls.size()))
    if (Changed >> Pin & 1)
      tell(Pin,
           Directions >> Pin & 1 ? firmly(Outputs >> Pin & 1) : Pulls[Pin]);
}

void QemuPins::readLine(StringRef Line) {
  if (Line.contains("systick_timer_tick") || Line.contains("IRQ: 15 ")) {
    Cycles += std::exchange(Period, NextPeriod);
    Wired.advanceTo(Time(Cycles * 1000 / (Machine.SysTickHz / 1'000'000)));
  } else if (Line.contains("systick_write")) {
    if (numberAfter(Line, "addr ") == SysTickReload - SysTickControl)
      NextPeriod = numberAfter(Line, "data ") + 1;
    else
      Period = NextPeriod;
  } else if (Line.contains("nrf51_gpio_write")) {
    writeNRF51Port(numberAfter(Line, "offset "), numberAfter(Line, "value "));
  } else if (Line.starts_with("GPIO") && Line.contains("write")) {
    writeSTM32Port(Line);
  }
}

void QemuPins::catchUp() {
  constexpr uint64_t MostKeptBytes = 1 << 20;
  std::array<char, 1 << 14> Block;
  // QEMU may be running, and write as fast as this reads.
  off_t End = lseek(Log.get(), 0, SEEK_END);
  while (off_t(BytesRead) < End) {
    ssize_t Count =
        pread(Log.get(), Block.data(), Block.size(), off_t(BytesRead));
    if (Count <= 0)
      break;
    BytesRead += Count;
    StringRef Rest = Unread.append(Block.data(), Count);
    for (; Rest.contains('\n'); Rest = Rest.split('\n').second)
      readLine(Rest.split('\n').first);
    Unread = Rest.str();
  }
  // A program may run for ever, and the disk would fill.
  if (BytesRead - BytesDropped > MostKeptBytes) {
    BytesDropped = BytesRead;
    fallocate(Log.get(), FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, 0,
              off_t(BytesDropped));
  }
}

} // namespace biplanc
