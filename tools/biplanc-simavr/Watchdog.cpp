//===- Watchdog.cpp - An AVR's watchdog -----------------------------------===//

#include "Watchdog.h"
#include "Interrupts.h"

using namespace llvm;

namespace biplanc {

namespace {
enum ControlBit : uint8_t {
  WDE = 8,
  WDCE = 16,
  WDIE = 64,
  WDIF = 128,
  Prescaler = 0x27
};
} // namespace

Watchdog::Watchdog(Chip &Mcu)
    : Mcu(Mcu), Device(*Mcu.find<avr_watchdog_t>("watchdog")) {
  Device.io.reset = nullptr;
  Vector.vector = Device.watchdog.vector;
  Vector.enable = Device.watchdog.enable;
  Vector.raised = Device.watchdog.raised;
  avr_register_vector(Mcu.core(), &Vector);
  OnFeed.IO.kind = "feeder";
  OnFeed.IO.ioctl = [](avr_io_t *IO, uint32_t Request, void *) {
    if (Request != AVR_IOCTL_WATCHDOG_RESET)
      return -1;
    reinterpret_cast<Feeder *>(IO)->Dog->restart();
    return 0;
  };
  avr_register_io(Mcu.core(), &OnFeed.IO);
  Mcu.takeWrites(Device.wde.reg, [this](uint32_t Bits) { write(Bits); });
  // An interrupt is the last warning before a reset, if there is to be one.
  Mcu.listen(&Vector.irq[AVR_INT_IRQ_RUNNING], [this](uint32_t IsRunning) {
    if (IsRunning && isArmed())
      control() &= ~WDIE;
  });
  // Only the watchdog resets the chip, and it stays on, at its shortest time.
  Mcu.onReset([this] {
    HasFired = false;
    avr_regbit_set(this->Mcu.core(), Device.wdrf);
    control() = WDE;
    restart();
  });
}

bool Watchdog::isArmed() const { return control() & WDE; }

uint64_t Watchdog::period() const {
  constexpr uint64_t ShortestMs = 16;
  return Mcu.cyclesIn(ShortestMs
                      << avr_regbit_get_array(Mcu.core(), Device.wdp, 4));
}

void Watchdog::write(uint8_t Bits) {
  constexpr uint64_t CyclesForChange = 4;
  bool Unlocks = (Bits & WDCE) && (Bits & WDE);
  bool IsUnlocked = !Unlocks && Mcu.now() < UnlockedUntil;
  if (Unlocks)
    UnlockedUntil = Mcu.now() + CyclesForChange + 1;
  if (!(control() & (WDE | WDIE)))
    Started = Mcu.now();

  uint8_t Changed = WDIE | (Bits & WDE);
  if (IsUnlocked || Mcu.isTiny())
    Changed |= Prescaler;
  if (IsUnlocked && !avr_regbit_get(Mcu.core(), Device.wdrf))
    Changed |= WDE;
  control() = (control() & ~Changed) | (Bits & Changed);
  if (Bits & WDIF)
    withdraw(*Mcu.core(), Vector);
  else if (control() & WDIF)
    avr_raise_interrupt(Mcu.core(), &Vector);
  setTimeout();
}

void Watchdog::restart() {
  Started = Mcu.now();
  setTimeout();
}

void Watchdog::setTimeout() {
  if (control() & (WDE | WDIE))
    Mcu.schedule(period() - (Mcu.now() - Started) % period(), Timeout);
  else
    Mcu.cancel(Timeout);
}

uint64_t Watchdog::timeOut() {
  Started = Mcu.now();
  if (isArmed() && (!(control() & WDIE) || (control() & WDIF)))
    HasFired = !IsMuzzled;
  else
    avr_raise_interrupt(Mcu.core(), &Vector);
  return period();
}

} // namespace biplanc
