//===- MPU6050.cpp - An accelerometer and gyroscope -----------------------===//

#include "Bench/Kinds.h"
#include "Bench/Parts/Accelerometer.h"
#include "llvm/Support/Endian.h"

using namespace llvm;

namespace biplanc::bench {

namespace {
class MPU6050 : public Accelerometer {
public:
  explicit MPU6050(const Placing &At) : Accelerometer(At) {
    constexpr double Fastest = 2000;
    for (auto [Label, Value] :
         zip(std::array{"spin_x", "spin_y", "spin_z"}, Spins))
      control(Label, Value, -Fastest, Fastest);
    control("temperature", Celsius, -40, 85);
  }

private:
  enum Register : uint8_t {
    GyroRange = 0x1B,
    AccelerationRange,
    Accelerations = 0x3B,
    Temperature = 0x41,
    Rotations = 0x43,
    AfterReadings = 0x49,
    Power = 0x6B,
    Identity = 0x75,
  };
  enum PowerBit : uint8_t { Sleeps = 0x40, Resets = 0x80 };

  void powerUp() override {
    Registers = {};
    Registers[Power] = Sleeps;
    Registers[Identity] = 0x68;
  }
  void sample() override;
  void write(uint8_t Register, uint8_t Byte) override;

  /// In degrees a second.
  std::array<double, 3> Spins = {};
  double Celsius = 20;
};
} // namespace

void MPU6050::sample() {
  constexpr std::array<double, 4> StepsPerDegree = {131, 65.5, 32.8, 16.4};
  if (Registers[Power] & Sleeps)
    return;
  auto Store = [&](size_t At, double Steps) {
    support::endian::write16be(&Registers[At], digitise(Steps / 32768));
  };
  for (size_t Axis : seq(Gs.size())) {
    Store(Accelerations + 2 * Axis,
          Gs[Axis] * (16384 >> (Registers[AccelerationRange] >> 3 & 3)));
    Store(Rotations + 2 * Axis,
          Spins[Axis] * StepsPerDegree[Registers[GyroRange] >> 3 & 3]);
  }
  Store(Temperature, (Celsius - 36.53) * 340);
}

void MPU6050::write(uint8_t Register, uint8_t Byte) {
  if (Register == Power && (Byte & Resets))
    powerUp();
  else if (Register >= Identity ||
           (Register >= Accelerations && Register < AfterReadings))
    complain("its register {0:X2} cannot be written", Register);
  else
    Registers[Register] = Byte;
}

std::unique_ptr<Part> makeMPU6050(const Placing &At) {
  return std::make_unique<MPU6050>(At);
}

} // namespace biplanc::bench
