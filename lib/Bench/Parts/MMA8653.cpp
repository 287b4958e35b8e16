//===- MMA8653.cpp - The accelerometer of the first micro:bits ------------===//

#include "Bench/Kinds.h"
#include "Bench/Parts/Accelerometer.h"
#include "llvm/Support/Endian.h"

using namespace llvm;

namespace biplanc::bench {

namespace {
class MMA8653 : public Accelerometer {
public:
  explicit MMA8653(const Placing &At) : Accelerometer(At) {}

private:
  enum Register : uint8_t {
    Status,
    Readings,
    LastReading = 6,
    Identity = 0x0D,
    Range,
    Control = 0x2A
  };
  enum ControlBit : uint8_t { Active = 1, SkipsLowBytes = 2 };

  void powerUp() override {
    Registers = {};
    Registers[Identity] = 0x5A;
  }
  void sample() override;
  void write(uint8_t Register, uint8_t Byte) override;
  uint8_t following(uint8_t Register) const override;
};
} // namespace

void MMA8653::sample() {
  if (!(Registers[Control] & Active))
    return;
  Registers[Status] = 0x0F;
  for (auto [Axis, G] : enumerate(Gs))
    support::endian::write16be(&Registers[Readings + 2 * Axis],
                               digitise(G / (2 << (Registers[Range] & 3)), 10));
}

void MMA8653::write(uint8_t Register, uint8_t Byte) {
  bool Stays =
      Register == Control && (!(Byte & Active) || Byte == Registers[Control]);
  if (Register <= Identity)
    complain("its register {0:X2} cannot be written", Register);
  else if ((Registers[Control] & Active) && !Stays &&
           (Register == Range || Register == Control))
    complain("its register {0:X2} is changed while it is active; clear bit 0 "
             "of 0x2A first",
             Register);
  else
    Registers[Register] = Byte;
}

uint8_t MMA8653::following(uint8_t Register) const {
  if (Register > LastReading)
    return Register + 1;
  Register += Register && (Registers[Control] & SkipsLowBytes) ? 2 : 1;
  return Register > LastReading ? uint8_t(Status) : Register;
}

std::unique_ptr<Part> makeMMA8653(const Placing &At) {
  return std::make_unique<MMA8653>(At);
}

} // namespace biplanc::bench
