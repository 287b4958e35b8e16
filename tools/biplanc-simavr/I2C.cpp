//===- I2C.cpp - An ATmega's I2C controller -------------------------------===//

#include "I2C.h"
#include <avr_twi.h>

using namespace llvm;

namespace biplanc {

namespace {
/// The same on every ATmega.
enum Register : uint8_t { TWBR = 0xB8, TWSR, TWDR = 0xBB, TWCR };
enum ControlBit : uint8_t {
  TWEN = 4,
  TWSTO = 16,
  TWSTA = 32,
  TWEA = 64,
  TWINT = 128
};
/// The code for no acknowledgement is `Refused` past that for one.
enum StatusCode : uint8_t {
  Started = 0x08,
  StartedAgain = 0x10,
  WriteAccepted = 0x18,
  ByteAccepted = 0x28,
  ArbitrationLost = 0x38,
  ReadAccepted = 0x40,
  ByteRead = 0x50,
  NoStatus = 0xF8,
  Refused = 0x08,
};
} // namespace

static constexpr uint8_t PrescalerBits = 3;

static void setStatus(Chip &Mcu, uint8_t Status) {
  Mcu.at(TWSR) = (Mcu.at(TWSR) & PrescalerBits) | Status;
}

I2CController::I2CController(Chip &Mcu, Pins &Outside, BenchLink &Bench,
                             const BusPins &Wiring)
    : Mcu(Mcu), Outside(Outside), Bench(Bench), SDA(Wiring.SDA),
      SCL(Wiring.SCL), Done(Mcu, Mcu.find<avr_twi_t>("twi")->twi,
                            [&Mcu] { return Mcu.at(TWCR) & TWINT; }) {
  Mcu.takeReads(TWDR, [&Mcu] { return Mcu.at(TWDR); });
  Mcu.takeWrites(TWDR, [&Mcu](uint32_t Byte) { Mcu.at(TWDR) = Byte; });
  Mcu.takeWrites(TWCR, [this](uint32_t Bits) { writeControl(Bits); });
  Mcu.onReset([this] { turnOff(); });
}

uint64_t I2CController::cyclesPerBit() const {
  return 16 + (2 * Mcu.at(TWBR) << 2 * (Mcu.at(TWSR) & PrescalerBits));
}

void I2CController::setLine(ChipPin Pin, bool High) {
  Outside.ownForI2C(Pin, High ? Pins::Owned::AsInput : Pins::Owned::DrivenLow);
}

void I2CController::turnOff() {
  Mcu.cancel(Ticker);
  Moves.clear();
  Now = Phase::Idle;
  StartStatus.reset();
  Mcu.at(TWCR) &= ~TWSTO;
  setStatus(Mcu, NoStatus);
  Outside.ownForI2C(SDA, Pins::Owned::No);
  Outside.ownForI2C(SCL, Pins::Owned::No);
}

void I2CController::planStart() {
  using enum Move;
  StartStatus = Now == Phase::Idle ? Started : StartedAgain;
  if (Now != Phase::Idle)
    append_range(Moves, std::array{RaiseData, RaiseClock, Rest});
  append_range(Moves, std::array{AwaitFreeBus, LowerData, Rest, LowerClock});
  Now = Phase::Address;
}

void I2CController::planStop() {
  using enum Move;
  if (Now != Phase::Idle)
    append_range(Moves, std::array{LowerData, RaiseClock, Rest, RaiseData});
  Moves.push_back(EndStop);
  Now = Phase::Idle;
}

void I2CController::planBit(bool High, Move Check) {
  using enum Move;
  append_range(Moves, std::array{High ? RaiseData : LowerData, RaiseClock,
                                 High ? Check : Sample, LowerClock});
}

void I2CController::planByte() {
  bool Receives = Now == Phase::Receiving;
  for (unsigned Bit = 8; Bit--;)
    planBit(Receives || (Mcu.at(TWDR) >> Bit & 1),
            Receives ? Move::Listen : Move::Arbitrate);
  planBit(!Receives || !(Mcu.at(TWCR) & TWEA), Move::Listen);
}

void I2CController::writeControl(uint8_t Bits) {
  uint8_t &Control = Mcu.at(TWCR);
  bool WasOn = Control & TWEN;
  // Writing 1 clears TWINT, and only the end of a stop clears TWSTO.
  Control = (Bits & ~TWINT) | (Control & ~Bits & TWINT) | (Control & TWSTO);
  if (!(Bits & TWEN))
    return turnOff();
  if (!WasOn) {
    setLine(SDA, true);
    setLine(SCL, true);
  }
  bool IsBusy = !Moves.empty();
  bool IsStopping = IsBusy && Now == Phase::Idle;
  if ((Control & TWINT) || (IsBusy && !IsStopping))
    return;
  if ((Bits & TWSTO) && !IsStopping)
    planStop();
  if (Bits & TWSTA)
    planStart();
  else if (Now != Phase::Idle)
    planByte();
  setStatus(Mcu, NoStatus);
  if (IsBusy || Moves.empty())
    return;
  Mcu.trace("i2c " + Twine(Mcu.core()->frequency / cyclesPerBit()));
  Mcu.scheduleClocked(cyclesPerBit() / 4, Ticker);
}

/// Gives false if it has to be tried again.
bool I2CController::make(Move Next) {
  switch (Next) {
  case Move::Rest:
    break;
  case Move::AwaitFreeBus:
    return Outside.isHigh(SDA) && Outside.isHigh(SCL);
  case Move::LowerData:
  case Move::RaiseData:
    setLine(SDA, Next == Move::RaiseData);
    break;
  case Move::LowerClock:
    setLine(SCL, false);
    break;
  case Move::RaiseClock:
    setLine(SCL, true);
    return Outside.isHigh(SCL);
  case Move::Listen:
    Bench.awaitAnswers();
    [[fallthrough]];
  case Move::Arbitrate:
  case Move::Sample:
    Sampled = Sampled << 1 | Outside.isHigh(SDA);
    break;
  case Move::EndStop:
    Mcu.at(TWCR) &= ~TWSTO;
    break;
  }
  return true;
}

/// Gives the status.
uint8_t I2CController::endByte() {
  uint8_t Byte = Mcu.at(TWDR) = Sampled >> 1;
  uint8_t Status = Now == Phase::Receiving ? ByteRead : ByteAccepted;
  if (Now == Phase::Address) {
    Status = Byte & 1 ? ReadAccepted : WriteAccepted;
    Now = Byte & 1 ? Phase::Receiving : Phase::Sending;
  }
  return Status + (Sampled & 1 ? Refused : 0);
}

void I2CController::report(uint8_t Status) {
  setStatus(Mcu, Status);
  Mcu.at(TWCR) |= TWINT;
  Done.update();
}

uint64_t I2CController::tick() {
  Move Next = Moves.front();
  if (make(Next))
    Moves.pop_front();
  if (Next == Move::Arbitrate && !(Sampled & 1)) {
    Moves.clear();
    Now = Phase::Idle;
    report(ArbitrationLost);
  }
  // A bit's cycles are even, but need not divide by four.
  if (!Moves.empty())
    return (cyclesPerBit() + (++Quarter % 2 ? 2 : 0)) / 4;
  Bench.awaitAnswers();
  if (std::optional<uint8_t> Status = std::exchange(StartStatus, std::nullopt))
    report(*Status);
  else if (Now != Phase::Idle)
    report(endByte());
  return 0;
}

} // namespace biplanc
