//===- Parts.cpp - The simulated parts on a board's buses -----------------===//

#include "Bench/Parts.h"

namespace biplanc {

I2CParts::I2CParts(const Bench &Wired) {
  for (const auto &[Address, Registers] : Wired.I2CParts)
    std::ranges::copy(Registers, Parts[Address].Registers.begin());
}

bool I2CParts::begin(uint8_t AddressByte) {
  auto Found = Parts.find(AddressByte >> 1);
  Addressed = Found == Parts.end() ? nullptr : &Found->second;
  ExpectsPointer = true;
  return Addressed;
}

void I2CParts::put(uint8_t Byte) {
  if (!Addressed)
    return;
  if (std::exchange(ExpectsPointer, false))
    Addressed->Pointer = Byte;
  else
    Addressed->Registers[Addressed->Pointer++] = Byte;
}

uint8_t I2CParts::get() {
  return Addressed ? Addressed->Registers[Addressed->Pointer++] : UINT8_MAX;
}

WiredParts::WiredParts(const Bench &Wired, const BusPins &Pins, Driver Drive)
    : OnI2C(Wired), HasI2C(!Wired.I2CParts.empty()), HasSPI(Wired.HasSPIPart),
      Pins(Pins), Drive(std::move(Drive)) {
  Levels.fill(true);
  if (HasSPI)
    this->Drive(Pins.MISO, false);
}

void WiredParts::onI2CClockRise() {
  if (++ClockedBits <= 8)
    Received = Received << 1 | Levels[Pins.SDA];
  else
    WasAcknowledged = !Levels[Pins.SDA];
}

void WiredParts::onI2CClockFall() {
  if (ClockedBits == 8 && Now == Phase::Address && !OnI2C.begin(Received))
    Now = Phase::Idle;
  if (ClockedBits == 8 && Now == Phase::Receiving)
    OnI2C.put(Received);
  if (ClockedBits == 9) {
    ClockedBits = 0;
    if (Now == Phase::Address)
      Now = Received & 1 ? Phase::Sending : Phase::Receiving;
    else if (Now == Phase::Sending && !WasAcknowledged)
      Now = Phase::Idle;
    if (Now == Phase::Sending)
      Sending = OnI2C.get();
  }
  if (Now == Phase::Sending)
    HoldsData = ClockedBits != 8 && !(Sending << ClockedBits & 0x80);
  else
    HoldsData = ClockedBits == 8 && Now != Phase::Idle;
  Drive(Pins.SDA, !HoldsData);
}

void WiredParts::see(ChipPin Pin, bool High) {
  if (std::exchange(Levels[Pin], High) == High)
    return;
  // There can be no start or stop on a line that a part holds low.
  if (HasI2C && Pin == Pins.SDA && Levels[Pins.SCL] && !HoldsData) {
    Now = High ? Phase::Idle : Phase::Address;
    ClockedBits = 0;
  }
  if (HasI2C && Pin == Pins.SCL && Now != Phase::Idle)
    High ? onI2CClockRise() : onI2CClockFall();
  // As most parts do, it samples on the rising edge: in modes 0 and 3.
  if (HasSPI && Pin == Pins.SCK) {
    if (High)
      Shifted = Shifted << 1 | Levels[Pins.MOSI];
    else
      Drive(Pins.MISO, Shifted & 0x80);
  }
}

} // namespace biplanc
