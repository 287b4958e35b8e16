//===- Board.cpp - A board's pins and devices -----------------------------===//

#include "Board/Board.h"
#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace biplanc {

static std::optional<uint8_t> lookUp(ArrayRef<ChipPin> Table, int64_t Index) {
  if (static_cast<uint64_t>(Index) >= Table.size() || Table[Index] == NoPin)
    return std::nullopt;
  return Table[Index];
}

std::optional<uint8_t> PinUnits::unitOf(int64_t Pin) const {
  return lookUp(OfPin, Pin);
}

uint32_t PinUnits::unitsOf(const std::bitset<HostPinCount> &Pins) const {
  uint32_t Mask = 0;
  for (auto [Pin, Unit] : enumerate(OfPin))
    if (Pins[Pin])
      Mask |= 1U << Unit;
  return Mask;
}

PinUnits PinUnits::besideConsole() const {
  PinUnits Left = *this;
  for (unsigned Pin : TakenByConsole)
    Left.OfPin[Pin] = NoPin;
  return Left;
}

std::optional<ChipPin> Board::chipPin(int64_t Number) const {
  if (!isHost())
    return lookUp(Pins, Number);
  if (static_cast<uint64_t>(Number) >= HostPinCount)
    return std::nullopt;
  return Number;
}

std::optional<uint8_t> Board::analogChannel(int64_t Number) const {
  return lookUp(AnalogChannels, Number);
}

std::string Board::labelOf(unsigned Number) const {
  std::string Label = std::to_string(Number);
  // Of several names, one for what the pin does says most, and has no digit.
  for (const auto &[Name, Pin] : PinNames)
    if (Pin == Number && !is_contained(FurtherNames, Name) &&
        (isDigit(Label.front()) || none_of(Name, isDigit) ||
         (Name.size() > Label.size() && any_of(Label, isDigit))))
      Label = Name;
  return Label;
}

std::vector<std::string> Board::devices() const {
  std::vector<std::string> Names;
  for (auto [Name, IsThere] :
       {std::pair{"adc", !AnalogChannels.empty()},
        {"pwm", isHost() || !PWMOutputs.OfPin.empty()},
        {"interrupts", isHost() || !InterruptLines.OfPin.empty()},
        {"i2c", hasI2C()},
        {"spi", hasSPI()},
        {"eeprom", EEPROMSize != 0}})
    if (IsThere)
      Names.emplace_back(Name);
  return Names;
}

} // namespace biplanc
