//===- I2C.cpp - The I2C bus, and what the parts on it share --------------===//

#include "Bench/I2C.h"

using namespace llvm;

namespace biplanc::bench {

I2CTarget::I2CTarget(const Placing &At) : Part(At) {
  Around.OnI2C[At.Wiring.front()] = this;
}

bool RegisterTarget::begin(bool IsRead) {
  ExpectsPointer = !IsRead;
  return true;
}

bool RegisterTarget::put(uint8_t Byte) {
  if (std::exchange(ExpectsPointer, false))
    Pointer = Byte;
  else
    write(std::exchange(Pointer, following(Pointer)), Byte);
  return true;
}

uint8_t RegisterTarget::get() {
  return read(std::exchange(Pointer, following(Pointer)));
}

I2CBus::I2CBus(Circuit &Around) : Part({Around, "i2c"}) {
  if (Around.Target.isHost())
    return;
  // Each module has these resistors.
  Lead &SCL = output(Around.Target.Buses.SCL, Drive::PullUp);
  Data = &output(Around.Target.Buses.SDA, Drive::PullUp);
  Data->OnEdge = [this, &SCL](bool IsHigh) {
    if (!SCL.isHigh())
      return;
    end();
    Now = IsHigh ? Phase::Idle : Phase::Address;
    ClockedBits = 0;
  };
  SCL.OnEdge = [this](bool IsHigh) {
    if (Now != Phase::Idle)
      IsHigh ? onClockRise() : onClockFall();
  };
}

bool I2CBus::begin(uint8_t AddressByte) {
  end();
  auto Found = Around.OnI2C.find(AddressByte >> 1);
  if (Found != Around.OnI2C.end() && Found->second->isConnected() &&
      Found->second->begin(AddressByte & 1))
    Addressed = Found->second;
  return Addressed;
}

bool I2CBus::put(uint8_t Byte) { return isAddressed() && Addressed->put(Byte); }

uint8_t I2CBus::get() { return isAddressed() ? Addressed->get() : UINT8_MAX; }

void I2CBus::end() {
  if (isAddressed())
    Addressed->end();
  Addressed = nullptr;
}

void I2CBus::onClockRise() {
  if (++ClockedBits <= 8)
    Received = Received << 1 | Data->isHigh();
  else
    WasAcknowledged = !Data->isHigh();
}

void I2CBus::onClockFall() {
  if (ClockedBits == 8 && Now != Phase::Sending &&
      !(Now == Phase::Address ? begin(Received) : put(Received)))
    Now = Phase::Idle;
  if (ClockedBits == 9) {
    ClockedBits = 0;
    if (Now == Phase::Address)
      Now = Received & 1 ? Phase::Sending : Phase::Receiving;
    else if (Now == Phase::Sending && !WasAcknowledged)
      Now = Phase::Idle;
    if (Now == Phase::Sending)
      Sending = get();
  }
  if (Now == Phase::Sending)
    Data->sink(ClockedBits != 8 && !(Sending << ClockedBits & 0x80));
  else
    Data->sink(ClockedBits == 8 && Now != Phase::Idle);
}

} // namespace biplanc::bench
