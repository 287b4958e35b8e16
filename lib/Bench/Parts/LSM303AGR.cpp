//===- LSM303AGR.cpp - The accelerometer of later micro:bits --------------===//

#include "Bench/Kinds.h"
#include "Bench/Parts/Accelerometer.h"
#include "llvm/Support/Endian.h"

using namespace llvm;

namespace biplanc::bench {

namespace {
class LSM303AGR : public Accelerometer {
public:
  explicit LSM303AGR(const Placing &At) : Accelerometer(At) {}

private:
  enum Register : uint8_t {
    Identity = 0x0F,
    FirstSetting = 0x1F,
    Control1,
    Control4 = 0x23,
    Status = 0x27,
    Readings,
    AfterReadings = 0x2E
  };
  /// Only with this bit in a register's number does a transfer move on.
  static constexpr uint8_t MovesOn = 0x80;

  void powerUp() override {
    Registers = {};
    Registers[Identity] = 0x33;
    Registers[Control1] = 0x07;
  }
  void sample() override;
  uint8_t read(uint8_t Register) override {
    return Registers[Register & ~MovesOn];
  }
  void write(uint8_t Register, uint8_t Byte) override;
  uint8_t following(uint8_t Register) const override {
    return Register & MovesOn ? (Register + 1) | MovesOn : Register;
  }
};
} // namespace

void LSM303AGR::sample() {
  // For each range, with 12 bits.
  constexpr std::array<double, 4> GsPerStep = {0.00098, 0.00195, 0.0039,
                                               0.01172};
  constexpr uint8_t SavesPower = 8, IsFine = 8;
  if (!(Registers[Control1] >> 4))
    return;
  unsigned Bits = Registers[Control1] & SavesPower ? 8
                  : Registers[Control4] & IsFine   ? 12
                                                   : 10;
  double FullScale = 2048 * GsPerStep[Registers[Control4] >> 4 & 3];
  Registers[Status] = 0x0F;
  for (auto [Axis, G] : enumerate(Gs))
    if (Registers[Control1] >> Axis & 1)
      support::endian::write16le(&Registers[Readings + 2 * Axis],
                                 digitise(G / FullScale, Bits));
}

void LSM303AGR::write(uint8_t Register, uint8_t Byte) {
  Register &= ~MovesOn;
  if (Register < FirstSetting ||
      (Register >= Status && Register < AfterReadings))
    complain("its register {0:X2} cannot be written", Register);
  else
    Registers[Register] = Byte;
}

std::unique_ptr<Part> makeLSM303AGR(const Placing &At) {
  return std::make_unique<LSM303AGR>(At);
}

} // namespace biplanc::bench
