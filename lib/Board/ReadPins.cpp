//===- ReadPins.cpp - A board's pins, and the devices on them -------------===//

#include "Board/BoardReader.h"
#include "runtime/capacities.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace biplanc {

/// The runtime keeps a set of units in a word.
static constexpr unsigned MostUnits = 32;

static void setEntry(std::vector<ChipPin> &Table, unsigned Index,
                     ChipPin Value) {
  Table.resize(std::max<size_t>(Table.size(), Index + 1), NoPin);
  Table[Index] = Value;
}

static std::optional<uint8_t> asByte(const json::Value *Value) {
  int64_t Number = Value ? asNumber(*Value) : -1;
  if (Number < 0 || Number >= NoPin)
    return std::nullopt;
  return Number;
}

ChipPin BoardReader::parseChipPin(StringRef Key, StringRef Name) {
  StringRef Prefix = Name.rtrim("0123456789");
  std::optional<uint8_t> Port = asByte(Ports.get(Prefix));
  unsigned Bit = 0;
  if (Port && to_integer(Name.substr(Prefix.size()), Bit, 10) &&
      Bit < PortWidth && (*Port * PortWidth) + Bit < NoPin)
    return (*Port * PortWidth) + Bit;
  File.reject(Key,
              "names '" + Name + "', which is no pin of the " + Result.Chip);
  return NoPin;
}

ChipPin BoardReader::readOptionalPin(StringRef Key) {
  std::string Name = File.stringOr("", Key);
  return Name.empty() ? NoPin : parseChipPin(Key, Name);
}

void BoardReader::readPins() {
  Ports = File.object("ports");
  PortWidth = File.number("port-width", 1, 32);
  for (const auto &[Label, Pin] : File.object("pins")) {
    unsigned Number = 0;
    if (to_integer(Label, Number, 10) && Number < NoPin)
      setEntry(Result.Pins, Number,
               parseChipPin("pins", Pin.getAsString().value_or("")));
    else
      File.reject("pins", "has '" + Label.str() +
                              "', which is not a number from 0 to 254");
  }
  readFurtherPins();
  Result.ConsoleTx = parseChipPin("console-tx", File.string("console-tx"));
  Result.ConsoleRx = parseChipPin("console-rx", File.string("console-rx"));
  Result.ConsoleBaud = File.number("console-baud", 300, 1'000'000);
  if (Result.Arch == Architecture::AVR)
    Result.UARTIsLeftOn = File.boolean("uart-left-on");
  Result.LEDSink = readOptionalPin("led-sink");
  Result.PowerPin = readOptionalPin("power-pin");
  readBuses();
  Result.PWMOutputs = readUnits(MostUnits, {"pwm", "pwm-unless-console"});
  Result.InterruptLines =
      readUnits(MostUnits, {"interrupts", "interrupts-unless-input"});
  Result.UARTRx = readUnits(MOST_UARTS, {"uart-rx"});
  Result.UARTTx = readUnits(MOST_UARTS, {"uart-tx"});
}

/// These take no number or name that the file has a use for, so that a board
/// can gain them with no harm to the files that inherit from it.
void BoardReader::readFurtherPins() {
  size_t Free = Result.Pins.size();
  for (const auto &[Name, Value] : File.objectOrEmpty("analog-only"))
    Free = std::max<size_t>(Free, asByte(&Value).value_or(0) + 1);
  for (const std::string &Entry : File.strings("further-pins")) {
    auto [Name, PinName] = StringRef(Entry).split('=');
    if (Name.empty() || PinName.empty())
      return File.reject("further-pins", "has '" + Entry + "'; write NAME=PIN");
    ChipPin Pin = parseChipPin("further-pins", PinName);
    if (!is_contained(Result.Pins, Pin) && Free < NoPin)
      setEntry(Result.Pins, Free++, Pin);
    if (auto Found = find(Result.Pins, Pin); Found != Result.Pins.end())
      FurtherPins.emplace_back(Name, Found - Result.Pins.begin());
  }
}

void BoardReader::readBuses() {
  BusPins &Pins = Result.Buses;
  Pins = {readOptionalPin("sda"), readOptionalPin("scl"),
          readOptionalPin("sck"), readOptionalPin("mosi"),
          readOptionalPin("miso")};
  if ((Pins.SDA == NoPin) != (Pins.SCL == NoPin))
    File.reject(Pins.SDA == NoPin ? "sda" : "scl",
                "is missing; I2C has two pins");
  for (auto [Key, Pin] : {std::pair{"mosi", Pins.MOSI}, {"miso", Pins.MISO}})
    if (Pins.SCK != NoPin && Pin == NoPin)
      File.reject(Key, "is missing; SPI has three pins");
}

/// A second key has the pins whose units a console in software takes.
PinUnits BoardReader::readUnits(unsigned Count, ArrayRef<StringRef> Keys) {
  PinUnits Units;
  for (StringRef Part : Keys) {
    for (const auto &[Name, Value] : File.objectOrEmpty(Part)) {
      ChipPin Wired = parseChipPin(Part, Name);
      uint8_t Unit = asByte(&Value).value_or(NoPin);
      if (Unit >= Count)
        File.reject(Part, "must give '" + Name.str() + "' a number from 0 to " +
                              Twine(Count - 1));
      for (auto [Number, Pin] : enumerate(Result.Pins)) {
        if (Pin != Wired || Pin == NoPin)
          continue;
        setEntry(Units.OfPin, Number, Unit);
        if (Part != Keys.front())
          Units.TakenByConsole.push_back(Number);
      }
    }
  }
  return Units;
}

void BoardReader::readPinNames() {
  for (const auto &[Name, Value] : File.object("names")) {
    std::optional<uint8_t> Pin = asByte(&Value);
    if (Pin && Result.chipPin(*Pin))
      Result.PinNames[Name.str()] = *Pin;
    else
      File.reject("names", "must give '" + Name.str() +
                               "' the number of one of the board's pins");
  }
  for (const auto &[Name, Value] : File.objectOrEmpty("analog-only")) {
    std::optional<uint8_t> Number = asByte(&Value);
    if (Number && !Result.chipPin(*Number))
      Result.PinNames[Name.str()] = *Number;
    else
      File.reject("analog-only",
                  "must give '" + Name.str() + "' a number that no pin has");
  }
  for (const auto &[Name, Number] : FurtherPins)
    if (Result.PinNames.try_emplace(Name, Number).second)
      Result.FurtherNames.push_back(Name);
}

void BoardReader::readAnalogInputs() {
  // `adc read` takes both the n of An and the pin that An is. Where the two
  // kinds of number meet, the pin wins.
  std::vector<std::pair<unsigned, uint8_t>> ByPin;
  for (const auto &[Name, Value] : File.objectOrEmpty("analog")) {
    StringRef Digits = Name;
    auto Pin = Result.PinNames.find(Digits);
    std::optional<uint8_t> Channel = asByte(&Value);
    if (Pin == Result.PinNames.end() || !Channel) {
      File.reject("analog", "must give a channel to names such as A0 that "
                            "'names' has, which '" +
                                Name.str() + "' does not");
      continue;
    }
    if (uint8_t Number = 0;
        Digits.consume_front("A") && to_integer(Digits, Number, 10))
      setEntry(Result.AnalogChannels, Number, *Channel);
    ByPin.emplace_back(Pin->second, *Channel);
  }
  for (auto [Pin, Channel] : ByPin) {
    setEntry(Result.AnalogChannels, Pin, Channel);
    Result.AnalogPins.push_back(Pin);
  }
}

} // namespace biplanc
