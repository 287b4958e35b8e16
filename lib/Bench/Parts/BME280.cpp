//===- BME280.cpp - A sensor of temperature, pressure and humidity --------===//
//
// Each raw reading is found by a search for the one that the data sheet's
// formulas in floating point turn into the wanted value.
//
//===----------------------------------------------------------------------===//

#include "Bench/I2C.h"
#include "Bench/Kinds.h"
#include "llvm/Support/Endian.h"

using namespace llvm;

namespace biplanc::bench {

/// The trimming of the BMP280's worked example, and a usual one for humidity.
static constexpr std::array<double, 3> T = {27504, 26435, -1000};
static constexpr std::array<double, 9> P = {36477, -10685, 3024,   2855, 140,
                                            -7,    15500,  -14600, 6000};
static constexpr std::array<double, 6> H = {75, 362, 0, 313, 50, 30};

namespace {
class BME280 : public RegisterTarget {
public:
  explicit BME280(const Placing &At) : RegisterTarget(At) {
    control("temperature", Celsius, -40, 85);
    control("pressure", Pascals, 30'000, 110'000);
    control("humidity", Percent, 0, 100);
  }

  bool begin(bool IsRead) override;
  /// Each byte that it is written has a register's number in front.
  bool put(uint8_t Byte) override {
    bool WasValue = !ExpectsPointer;
    RegisterTarget::put(Byte);
    ExpectsPointer = WasValue;
    return true;
  }

private:
  enum Register : uint8_t {
    Trimming = 0x88,
    TrimmingH1 = 0xA1,
    Identity = 0xD0,
    Reset = 0xE0,
    TrimmingH2 = 0xE1,
    HumidityControl = 0xF2,
    Status,
    Control,
    Configuration,
    Pressure = 0xF7,
    Temperature = 0xFA,
    Humidity = 0xFD,
  };
  enum Mode : uint8_t { Asleep, Cycling = 3 };

  void powerUp() override;
  void write(uint8_t Register, uint8_t Byte) override;
  void startMeasuring();
  void measure();
  void store(Register At, uint32_t Raw, unsigned Choice);

  double Celsius = 20, Pascals = 101'325, Percent = 50;
  /// HumidityControl, as it was at the last write to Control.
  unsigned HumidityChoice = 0;
  Time Finishes = Never;
};
} // namespace

static double fineTemperature(double Raw) {
  double Square = Raw / 131072 - T[0] / 8192;
  return (Raw / 16384 - T[0] / 1024) * T[1] + Square * Square * T[2];
}

static double pressureOf(double Raw, double Fine) {
  double V = Fine / 2 - 64000;
  double Offset = (V * V * P[5] / 32768 + V * P[4] * 2) / 4 + P[3] * 65536;
  double Gain =
      (1 + (P[2] * V * V / 524288 + P[1] * V) / 524288 / 32768) * P[0];
  double Rough = (1048576 - Raw - Offset / 4096) * 6250 / Gain;
  return Rough +
         (P[8] * Rough * Rough / 2147483648 + Rough * P[7] / 32768 + P[6]) / 16;
}

static double humidityOf(double Raw, double Fine) {
  double V = Fine - 76800;
  double Rough = (Raw - (H[3] * 64 + H[4] / 16384 * V)) * H[1] / 65536 *
                 (1 + H[5] / 67108864 * V * (1 + H[2] / 67108864 * V));
  return Rough * (1 - H[0] * Rough / 524288);
}

/// The number of \p Bits bits at which a rising \p Formula is nearest \p
/// Wanted.
static uint32_t invert(function_ref<double(double)> Formula, double Wanted,
                       unsigned Bits) {
  uint32_t Raw = 0;
  for (uint32_t Bit = 1 << (Bits - 1); Bit; Bit >>= 1)
    if (Formula((Raw | Bit) - 0.5) <= Wanted)
      Raw |= Bit;
  return Raw;
}

/// How many samples a register's three bits ask for.
static unsigned samplesOf(unsigned Choice) {
  return 1U << std::min(Choice & 7, 5U) >> 1;
}

void BME280::powerUp() {
  Registers = {};
  Finishes = Never;
  uint8_t *Next = &Registers[Trimming];
  for (double Word : concat<const double>(T, P))
    support::endian::write16le(std::exchange(Next, Next + 2), int(Word));
  auto H4 = int(H[3]), H5 = int(H[4]);
  Registers[TrimmingH1] = uint8_t(H[0]);
  std::ranges::copy(std::array{int(H[1]), int(H[1]) >> 8, int(H[2]), H4 >> 4,
                               (H4 & 15) | H5 << 4, H5 >> 4, int(H[5])},
                    &Registers[TrimmingH2]);
  Registers[Identity] = 0x60;
  Registers[Pressure] = Registers[Temperature] = Registers[Humidity] = 0x80;
}

/// One sample gives 16 bits, and each doubling one more.
void BME280::store(Register At, uint32_t Raw, unsigned Choice) {
  unsigned Step = samplesOf(Choice) ? 16 / samplesOf(Choice) : 0;
  Raw = Step ? std::min(Raw + Step / 2, 0xFFFFFU) / Step * Step : 0x80000;
  std::ranges::copy(std::array{Raw >> 12, Raw >> 4, Raw << 4}, &Registers[At]);
}

void BME280::measure() {
  uint32_t Raw = invert(fineTemperature, Celsius * 5120, 20);
  double Fine = fineTemperature(Raw);
  store(Temperature, Raw, Registers[Control] >> 5);
  store(Pressure,
        invert([&](double R) { return -pressureOf(R, Fine); }, -Pascals, 20),
        Registers[Control] >> 2);
  support::endian::write16be(
      &Registers[Humidity],
      HumidityChoice
          ? invert([&](double R) { return humidityOf(R, Fine); }, Percent, 16)
          : 0x8000);
}

/// It takes the longest that the data sheet allows.
void BME280::startMeasuring() {
  Finishes = now() + 1250us + 2300us * samplesOf(Registers[Control] >> 5);
  for (unsigned Samples :
       {samplesOf(Registers[Control] >> 2), samplesOf(HumidityChoice)})
    Finishes += Samples ? 2300us * Samples + 575us : 0s;
}

/// The readings stand still during a transfer, so they are brought up to date
/// before one.
bool BME280::begin(bool IsRead) {
  constexpr Time StartUp = 2ms;
  constexpr uint8_t Measuring = 8;
  if (now() >= Finishes) {
    measure();
    if ((Registers[Control] & Cycling) != Cycling) {
      Registers[Control] &= ~Cycling;
      Finishes = Never;
    }
  }
  Registers[Status] = Finishes != Never && now() < Finishes ? Measuring : 0;
  return sincePowerUp() >= StartUp && RegisterTarget::begin(IsRead);
}

void BME280::write(uint8_t Register, uint8_t Byte) {
  constexpr uint8_t ResetWord = 0xB6;
  if (Register == Reset && Byte == ResetWord)
    powerUp();
  else if (is_contained({HumidityControl, Control, Configuration}, Register))
    Registers[Register] = Byte;
  else if (Register != Reset)
    complain("its register {0:X2} cannot be written", Register);
  if (Register != Control)
    return;
  HumidityChoice = Registers[HumidityControl] & 7;
  Finishes = Never;
  if ((Byte & Cycling) != Asleep)
    startMeasuring();
}

std::unique_ptr<Part> makeBME280(const Placing &At) {
  return std::make_unique<BME280>(At);
}

} // namespace biplanc::bench
