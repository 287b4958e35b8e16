//===- DS3231.cpp - A clock with a battery --------------------------------===//

#include "Bench/I2C.h"
#include "Bench/Kinds.h"
#include <cmath>

using namespace llvm;

namespace biplanc::bench {

static constexpr uint8_t HasTwelveHours = 0x40, IsAfternoon = 0x20;
static constexpr uint8_t Century = 0x80, HasStopped = 0x80;

namespace {
class DS3231 : public RegisterTarget {
public:
  explicit DS3231(const Placing &At);

  bool begin(bool IsRead) override;

private:
  enum Register : uint8_t {
    Second,
    Minute,
    Hour,
    Weekday,
    Day,
    Month,
    Year,
    Control = 0x0E,
    Status,
    Temperature = 0x11,
    RegisterCount = 0x13,
  };

  /// From 0 to 23 for the hour, whichever way the register has it.
  unsigned field(Register At) const;
  void setField(Register At, unsigned Value);
  void addField(StringRef Label, Register At, int Lowest, int Highest,
                int Base = 0);
  /// Tells whether it has wrapped round.
  bool count(Register At, unsigned Lowest, unsigned Highest);
  void tick();

  uint8_t read(uint8_t At) override { return Latched[At % RegisterCount]; }
  void write(uint8_t At, uint8_t Byte) override;
  uint8_t following(uint8_t At) const override {
    return (At + 1) % RegisterCount;
  }

  /// The registers as they were when the transfer began.
  decltype(Registers) Latched = {};
  double Celsius = 20;
  Timer Ticker;
};
} // namespace

DS3231::DS3231(const Placing &At)
    : RegisterTarget(At), Ticker(Around.Timeline, [this] { tick(); }) {
  addField("year", Year, 0, 99, 2000);
  addField("month", Month, 1, 12);
  addField("day", Day, 1, 31);
  addField("hour", Hour, 0, 23);
  addField("minute", Minute, 0, 59);
  addField("second", Second, 0, 59);
  control("temperature", Celsius, -40, 85);
  Registers[Weekday] = Registers[Day] = Registers[Month] = 1;
  Registers[Control] = 0x1C;
  Registers[Status] = HasStopped | 0x08;
  Ticker.start(1s);
}

/// A step that sets the time stands for an owner who has done so before.
void DS3231::addField(StringRef Label, Register At, int Lowest, int Highest,
                      int Base) {
  Quantity &Field =
      reading(Label, [this, At, Base] { return Base + field(At); });
  Field.Lowest = Base + Lowest;
  Field.Highest = Base + Highest;
  Field.Set = [this, At, Base](double Value) {
    setField(At, unsigned(Value) - Base);
    Registers[Status] &= ~HasStopped;
    if (At == Second)
      Ticker.start(1s);
  };
}

unsigned DS3231::field(Register At) const {
  auto Decode = [](uint8_t Digits) { return Digits / 16 * 10 + Digits % 16; };
  uint8_t Byte = Registers[At];
  if (At == Hour && (Byte & HasTwelveHours))
    return Decode(Byte & 0x1F) % 12 + (Byte & IsAfternoon ? 12 : 0);
  return Decode(At == Month ? Byte & ~Century : Byte);
}

void DS3231::setField(Register At, unsigned Value) {
  uint8_t Flags = At == Month ? Registers[At] & Century : 0;
  if (At == Hour && (Registers[At] & HasTwelveHours)) {
    Flags = HasTwelveHours | (Value >= 12 ? IsAfternoon : 0);
    Value = (Value + 11) % 12 + 1;
  }
  Registers[At] = Flags | (Value / 10 * 16 + Value % 10);
}

bool DS3231::count(Register At, unsigned Lowest, unsigned Highest) {
  bool Wraps = field(At) >= Highest;
  setField(At, Wraps ? Lowest : field(At) + 1);
  return Wraps;
}

void DS3231::tick() {
  using namespace std::chrono;
  Ticker.start(1s);
  if (!count(Second, 0, 59) || !count(Minute, 0, 59) || !count(Hour, 0, 23))
    return;
  count(Weekday, 1, 7);
  auto Last = year(2000 + int(field(Year))) /
              month(std::clamp(field(Month), 1U, 12U)) / last;
  if (count(Day, 1, unsigned(Last.day())) && count(Month, 1, 12) &&
      count(Year, 0, 99))
    Registers[Month] ^= Century;
}

bool DS3231::begin(bool IsRead) {
  long Quarters = std::lround(Celsius * 4);
  Registers[Temperature] = Quarters >> 2;
  Registers[Temperature + 1] = (Quarters & 3) << 6;
  Latched = Registers;
  return RegisterTarget::begin(IsRead);
}

void DS3231::write(uint8_t At, uint8_t Byte) {
  constexpr std::array<unsigned, 7> Highest = {59, 59, 23, 7, 31, 12, 99};
  if (At >= Temperature)
    return complain("its register {0:X2} cannot be written", At);
  // The flags can only be cleared.
  Registers[At] = At == Status ? Byte & (Registers[At] | 0x08) : Byte;
  if (At == Second)
    Ticker.start(1s);
  if (At <= Year && (Byte % 16 > 9 || field(Register(At)) > Highest[At] ||
                     ((At == Day || At == Month) && !field(Register(At)))))
    complain("{0:X2} is no time for its register {1}, which takes a digit in "
             "each half",
             Byte, At);
}

std::unique_ptr<Part> makeDS3231(const Placing &At) {
  return std::make_unique<DS3231>(At);
}

} // namespace biplanc::bench
