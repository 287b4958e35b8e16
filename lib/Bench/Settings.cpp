//===- Settings.cpp - Driving a pin, and the options that do --------------===//

#include "Bench/Bench.h"
#include "Bench/PlainParts.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace biplanc::bench {

std::optional<unsigned> findPin(const Board &Target, StringRef Label) {
  unsigned Number = 0;
  if (auto Named = Target.PinNames.find(Label); Named != Target.PinNames.end())
    Number = Named->second;
  else if (!to_integer(Label, Number, 10))
    return std::nullopt;
  if (!Target.chipPin(Number) && !Target.analogChannel(Number))
    return std::nullopt;
  return Number;
}

Expected<Clock::Action> Bench::prepareSetting(unsigned Number, int64_t Value) {
  const Board &Target = Around.Target;
  std::optional<ChipPin> Pin = Target.chipPin(Number);
  std::optional<uint8_t> Channel = Target.analogChannel(Number);
  // As for `adc read`, a small number can be a channel's and not a pin's.
  if (!is_contained(Target.AnalogPins, Number) && Pin)
    Value > 1 ? Pin.reset() : Channel.reset();
  if (Value < 0 || Value > (Channel ? HighestReading : 1))
    return createStringError(
        "a pin takes 0 or 1, and an analog input 0 to 1023");
  HasSettings = true;
  Around.HasAnalog |= Value > 1;
  return [this, Pin, Channel, Value] {
    if (Channel)
      Around.setAnalog(*Channel, Value);
    if (Pin)
      Around.wire(*Pin).set(Value == 1 || Value > HighestReading / 2);
  };
}

Error Bench::addSetting(StringRef Text) {
  auto Refuse = [&](const Twine &Problem) {
    return createStringError("--set " + Text + ": " + Problem);
  };
  auto [Label, Rest] = Text.split('=');
  auto [Digits, TimeText] = Rest.split('@');
  unsigned Value = 0;
  if (!to_integer(Digits, Value, 10))
    return Refuse("write PIN=VALUE, and any time after it as @MS");
  std::optional<Time> When = Rest.contains('@') ? parseTime(TimeText) : 0s;
  if (!When)
    return Refuse("write the time as @20, @0.5 or @580us, in whole "
                  "microseconds and within 49 days");
  std::optional<unsigned> Number = findPin(Around.Target, Label);
  if (!Number)
    return Refuse(Around.Target.Name + " has no pin '" + Label + "'");
  Expected<Clock::Action> Setting = prepareSetting(*Number, Value);
  if (!Setting)
    return Refuse(toString(Setting.takeError()));
  Around.Timeline.at(*When, std::move(*Setting));
  LastSetting = std::max(LastSetting, *When);
  return Error::success();
}

Error Bench::addRegisters(StringRef Text) {
  auto Parse = [](StringRef Digits, uint8_t &Byte) {
    return Digits.consume_front("0x") ? to_integer(Digits, Byte, 16)
                                      : to_integer(Digits, Byte, 10);
  };
  auto [Where, Contents] = Text.split('=');
  uint8_t Address = 0;
  bool IsRight = Parse(Where, Address) && Address <= HighestI2CAddress;
  std::vector<uint8_t> Registers;
  if (Text.contains('='))
    for (StringRef Byte : split(Contents, ','))
      IsRight &= Parse(Byte, Registers.emplace_back());
  if (!IsRight || Registers.size() > UINT8_MAX + 1)
    return createStringError("--i2c " + Text +
                             ": write an address from 0 to 127, and then up to "
                             "256 bytes, as in 0x48=25,128");
  if (auto Other = Around.OnI2C.find(Address);
      Other != Around.OnI2C.end() && Other->second->loc())
    return createStringError("--i2c " + Text + ": the part '" +
                             Other->second->name() + "' has that address");
  add(std::make_unique<PlainRegisters>(Placing{Around, "", {}, {Address}},
                                       Registers));
  return Error::success();
}

} // namespace biplanc::bench
