//===- QemuAlarm.cpp - Stopping QEMU at a time of the board's -------------===//

#include "Emulate/Qemu/QemuAlarm.h"
#include "llvm/Support/Endian.h"

using namespace llvm;

namespace biplanc {

namespace {
/// The nRF51's TIMER2, which its runtime leaves alone.
enum Timer2 : uint32_t {
  Timer2Start = 0x4000A000,
  Timer2Capture = 0x4000A044,
  Timer2Matched = 0x4000A140,
  Timer2Resumed = 0x4000A148,
  Timer2EnableInterrupts = 0x4000A304,
  Timer2Width = 0x4000A508,
  Timer2Prescaler = 0x4000A510,
  Timer2Compare = 0x4000A540,
  Timer2Captured = 0x4000A544,
  Timer2Resume = 0x4000A548,
};
} // namespace

static constexpr unsigned SysTickSlot = 15, FirstInterruptSlot = 16;
static constexpr unsigned Timer2Interrupt = 10;
/// An STM32's RAM is all the program's, so USART3's guard time, which only
/// smart cards need, holds the count.
static constexpr uint32_t MillisecondsLeft = 0x40004818;
static constexpr uint32_t TableBytes = 512, CodeBytes = 128;
/// `udf #0xB1`, and where its handler is in the nRF51's code.
static constexpr uint16_t Trap = 0xDEB1;
static constexpr uint32_t TrapHandlerOffset = 20;

void QemuAlarm::trapPortReads(Firmware &Image) {
  Image.patch(Mark::Port, Trap);
}

static uint32_t vectorIn(const Firmware &Image, unsigned Slot) {
  StringRef Entry = Image.flash().substr(size_t(4) * Slot, 4);
  return Entry.size() == 4 ? support::endian::read32le(Entry.data()) : 0;
}

uint32_t QemuAlarm::codeAddress() const {
  return Machine.SpareFlash + TableBytes;
}

bool QemuAlarm::ringsAt(uint32_t Address) const {
  return Address - codeAddress() < CodeBytes;
}

void QemuAlarm::writeCode(ArrayRef<uint16_t> Code,
                          ArrayRef<uint32_t> Constants) {
  uint32_t Address = codeAddress();
  for (; !Code.empty(); Code = Code.drop_front(2), Address += 4)
    Qemu.debugger().writeWord(Address, Code[0] | Code[1] << 16);
  for (auto [Position, Constant] : enumerate(Constants))
    Qemu.debugger().writeWord(Address + 4 * Position, Constant);
}

/// QEMU lets this timer count in 32 bits and slow down to 488 Hz, though the
/// chip's own does neither.
void QemuAlarm::prepareNRF51(const Firmware &Image, uint64_t LatestMs) {
  constexpr uint32_t ClockHz = 16'000'000, ThirtyTwoBits = 3,
                     FirstCompare = 1 << 16;
  uint32_t Prescaler = 0;
  while (LatestMs >= UINT32_MAX * uint64_t(1000) / (ClockHz >> Prescaler))
    ++Prescaler;
  TimerHz = ClockHz >> Prescaler;
  // At a stop QEMU moves its clock on to the next timer event. So one is set
  // for just after the stop, or the pin would change late.
  uint16_t AddMargin = 0x3100 | ((10 >> Prescaler) + 2);
  writeCode(
      {
          0x4815,    // 0: ldr r0, =Timer2Capture
          0x2101,    // movs r1, #1
          0x6001,    // str r1, [r0]
          0x4815,    // ldr r0, =Timer2Captured
          0x6801,    // ldr r1, [r0]
          AddMargin, // adds r1, #ticks
          0x6041,    // str r1, [r0, #4] (Timer2Resume)
          0x480D,    // ldr r0, =ReadByMarks
          0x6800,    // ldr r0, [r0]
          0x4770,    // bx lr
          0x9906,    // ldr r1, [sp, #24] (the fault's: its saved PC)
          0x0C88,    // lsrs r0, r1, #18 (within flash?)
          0xD111,    // bne 2f
          0x8808,    // ldrh r0, [r1]
          0x4A0A,    // ldr r2, =Trap
          0x4290,    // cmp r0, r2
          0xD10D,    // bne 2f
          0x3102,    // adds r1, #2
          0x9106,    // str r1, [sp, #24]
          0x4809,    // ldr r0, =Timer2Matched (or one that is not 0)
          0x6800,    // ldr r0, [r0]
          0x2800,    // cmp r0, #0
          0xD003,    // beq 1f
          0x4672,    // mov r2, lr
          0xF7FF,    // bl 0b
          0xFFE6,    // (its second half)
          0x4696,    // mov lr, r2
          0x4806,    // 1: ldr r0, =NRF51PortInput
          0x6800,    // ldr r0, [r0]
          0x9003,    // str r0, [sp, #12] (the saved r3)
          0x4770,    // bx lr
          0x4805,    // 2: ldr r0, =Handler
          0x4700,    // bx r0
          0x46C0,    // nop
      },
      {ReadByMarks, Trap, StopsAtPortReads ? Timer2Width : Timer2Matched,
       NRF51PortInput, vectorIn(Image, HardFaultSlot), Timer2Capture,
       Timer2Captured});
  if (Image.hasMark(Mark::Port))
    Qemu.debugger().writeWord(Machine.SpareFlash + 4 * HardFaultSlot,
                              (codeAddress() + TrapHandlerOffset) | 1);
  noteStop();
  Qemu.writeDevice(Timer2Width, ThirtyTwoBits);
  Qemu.writeDevice(Timer2Prescaler, Prescaler);
  Qemu.writeDevice(Timer2EnableInterrupts, FirstCompare);
  Qemu.writeDevice(EnableInterrupts, 1U << Timer2Interrupt);
}

/// Counts off each of SysTick's periods as it begins, and then runs the
/// firmware's own handler. The program sleeps through any that is over 1 ms.
void QemuAlarm::prepareSTM32(const Firmware &Image) {
  constexpr uint32_t ReturnOffset = 30, InterruptOnCycles = 7;
  uint32_t CyclesPerMs = Machine.SysTickHz / 1000;
  uint32_t Handler = Image.addressOf("handler.15")
                         .value_or(Image.addressOf("__vector_15")
                                       .value_or(codeAddress() + ReturnOffset));
  writeCode(
      {
          0x4807, // ldr r0, =MillisecondsLeft
          0x6801, // ldr r1, [r0]
          0x4A07, // ldr r2, =SysTickReload
          0x6812, // ldr r2, [r2]
          0x4B07, // ldr r3, =CyclesPerMs
          0x3201, // adds r2, #1
          0xFBB2,
          0xF2F3, // udiv r2, r2, r3
          0x1A89, // subs r1, r1, r2
          0x6001, // str r1, [r0]
          0xD201, // bcs 1f
          0x4805, // ldr r0, =ReadByMarks
          0x6800, // ldr r0, [r0]
          0x4805, // 1: ldr r0, =Handler
          0x4700, // bx r0
          0x4770, // bx lr
      },
      {MillisecondsLeft, SysTickReload, CyclesPerMs, ReadByMarks, Handler | 1});
  Qemu.writeDevice(SysTickReload, CyclesPerMs - 1);
  Qemu.writeDevice(SysTickControl, InterruptOnCycles);
}

Error QemuAlarm::install(const Board &Target, const Firmware &Image,
                         uint64_t LatestMs) {
  if (LatestMs > UINT32_MAX)
    return createStringError("the time is too long for this board's emulator, "
                             "which can time 49 days");
  if (Target.FlashStart + Image.flash().size() > Machine.SpareFlash)
    return createStringError(
        "QEMU needs a kilobyte of free flash to time this program");
  unsigned AlarmSlot =
      Machine.isSTM32() ? SysTickSlot : FirstInterruptSlot + Timer2Interrupt;
  for (unsigned Slot = 0; Slot < std::min(Target.VectorSlots, TableBytes / 4);
       ++Slot)
    Qemu.debugger().writeWord(Machine.SpareFlash + 4 * Slot,
                              Slot == AlarmSlot ? codeAddress() | 1
                                                : vectorIn(Image, Slot));
  Qemu.writeDevice(VectorTableOffset, Machine.SpareFlash);
  Machine.isSTM32() ? prepareSTM32(Image) : prepareNRF51(Image, LatestMs);
  return Error::success();
}

uint64_t QemuAlarm::ticksIn(uint64_t Us) const {
  return std::max<uint64_t>(SaturatingMultiply(Us, TimerHz) / 1'000'000, 1);
}

uint64_t QemuAlarm::capture() {
  Qemu.writeDevice(Timer2Capture, 1);
  return Qemu.readDevice(Timer2Captured);
}

uint64_t QemuAlarm::elapsedUs() { return capture() * 1'000'000 / TimerHz; }

bool QemuAlarm::isPast(uint64_t Us) {
  return Machine.isSTM32() ? int64_t(divideCeil(Us, 1000)) <= CountedMs
                           : capture() >= ticksIn(Us);
}

bool QemuAlarm::hasRung() { return Qemu.readDevice(Timer2Matched); }

void QemuAlarm::noteStop() {
  if (Machine.isSTM32()) {
    CountedMs = AwaitedMs - 1 - int32_t(Qemu.readDevice(MillisecondsLeft));
    return;
  }
  // While the count stands on it, QEMU would find it matched again.
  Qemu.writeDevice(Timer2Resume, UINT32_MAX);
  Qemu.writeDevice(Timer2Resumed, 0);
}

void QemuAlarm::ringAt(uint64_t Us) {
  if (Machine.isSTM32()) {
    AwaitedMs = int64_t(divideCeil(Us, 1000));
    return Qemu.writeDevice(MillisecondsLeft, AwaitedMs - 1 - CountedMs);
  }
  Qemu.writeDevice(Timer2Compare, ticksIn(Us));
  Qemu.writeDevice(Timer2Matched, 0);
  // QEMU miscounts if a running timer is started again.
  if (!std::exchange(IsStarted, true))
    Qemu.writeDevice(Timer2Start, 1);
}

} // namespace biplanc
