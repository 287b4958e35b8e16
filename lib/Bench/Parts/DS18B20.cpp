//===- DS18B20.cpp - A thermometer on a 1-Wire bus ------------------------===//

#include "Bench/Kinds.h"
#include "Bench/Parts/OneWire.h"
#include <cmath>

using namespace llvm;

namespace biplanc::bench {

namespace {
class DS18B20 : public OneWireTarget {
public:
  explicit DS18B20(const Placing &At) : OneWireTarget(At, /*Family=*/0x28) {
    control("temperature", Celsius, -55, 125);
    control("garbled", IsGarbled).IsMinor = true;
  }

private:
  enum Command : uint8_t {
    Convert = 0x44,
    CopyScratchpad = 0x48,
    WriteScratchpad = 0x4E,
    ReadSupply = 0xB4,
    Recall = 0xB8,
    ReadScratchpad = 0xBE,
  };
  /// The two alarms, and the resolution in bits 5 and 6.
  using Settings = std::array<uint8_t, 3>;

  void powerUp() override;
  void obey(uint8_t Command) override;
  void convert();
  void sendScratchpad();

  double Celsius = 20;
  bool IsGarbled = false, IsConverting = false;
  uint16_t Sixteenths = 0;
  /// A reserved byte, which tells a measured 85 degrees from that of power-up.
  uint8_t Remainder = 0;
  Settings Kept = {75, 70, 0x7F}, InUse = Kept;
};
} // namespace

void DS18B20::powerUp() {
  OneWireTarget::powerUp();
  Sixteenths = 85 * 16;
  Remainder = 0x0C;
  InUse = Kept;
  IsConverting = false;
}

void DS18B20::convert() {
  unsigned Coarseness = 1 << (3 - (InUse[2] >> 5));
  IsConverting = true;
  after(Time(750ms) / Coarseness, [this, Coarseness] {
    Sixteenths = std::lround(Celsius * 16 / Coarseness) * Coarseness;
    Remainder = 16 - Sixteenths % 16;
    IsConverting = false;
  });
  reportIn([this] { return !IsConverting; });
}

void DS18B20::sendScratchpad() {
  if (IsConverting)
    complain("it is read too soon, while it still converts; that takes up to "
             "750 ms");
  std::array<uint8_t, 9> Bytes = {uint8_t(Sixteenths),
                                  uint8_t(Sixteenths >> 8),
                                  InUse[0],
                                  InUse[1],
                                  InUse[2],
                                  0xFF,
                                  Remainder,
                                  0x10};
  Bytes.back() = checksum(ArrayRef(Bytes).drop_back());
  Bytes[1] ^= IsGarbled;
  send(Bytes);
}

void DS18B20::obey(uint8_t Command) {
  switch (Command) {
  case Convert:
    return convert();
  case ReadScratchpad:
    return sendScratchpad();
  case WriteScratchpad:
    receive([this](uint8_t Byte) { InUse[0] = Byte; });
    receive([this](uint8_t Byte) { InUse[1] = Byte; });
    return receive([this](uint8_t Byte) { InUse[2] = (Byte & 0x60) | 0x1F; });
  case CopyScratchpad:
    Kept = InUse;
    return;
  case Recall:
    InUse = Kept;
    return;
  case ReadSupply:
    // It has a supply of its own, and so leaves the line high.
    return;
  default:
    complain("it has no command {0:X2}", Command);
  }
}

std::unique_ptr<Part> makeDS18B20(const Placing &At) {
  return std::make_unique<DS18B20>(At);
}

} // namespace biplanc::bench
