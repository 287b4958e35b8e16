//===- Bench.cpp - What is wired to a simulated board ---------------------===//

#include "Bench/Bench.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/LineIterator.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/raw_ostream.h"

using namespace llvm;

namespace biplanc {

static constexpr unsigned HighestReading = 1023;
static constexpr uint64_t LatestUs = uint64_t(1000) << 32;

std::optional<uint64_t> parseTime(StringRef Text) {
  size_t Places = 3;
  if (Text.consume_back("us"))
    Places = 0;
  else if (!Text.consume_back("ms") && Text.consume_back("s"))
    Places = 6;
  auto [Whole, Fraction] = Text.split('.');
  if (Text.empty() || Text.ends_with('.'))
    return std::nullopt;
  Fraction = Fraction.rtrim('0');
  uint64_t Us = 0;
  if (Fraction.size() > Places ||
      !to_integer(("0" + Whole + Fraction).str() +
                      std::string(Places - Fraction.size(), '0'),
                  Us, 10) ||
      Us >= LatestUs)
    return std::nullopt;
  return Us;
}

Error Bench::addSetting(StringRef Text, const Board &Target) {
  auto Refuse = [&](const Twine &Problem) {
    return createStringError("--set " + Text + ": " + Problem);
  };
  auto [Label, Rest] = Text.split('=');
  auto [Level, Time] = Rest.split('@');
  unsigned Number = 0, Value = 0;
  if (!to_integer(Level, Value, 10))
    return Refuse("write PIN=VALUE, and any time after it as @MS");
  std::optional<uint64_t> When = Rest.contains('@') ? parseTime(Time) : 0;
  if (!When)
    return Refuse("write the time as @20, @0.5 or @580us, in whole "
                  "microseconds and within 49 days");
  uint64_t Us = *When;
  if (auto Named = Target.PinNames.find(Label); Named != Target.PinNames.end())
    Number = Named->second;
  else if (!to_integer(Label, Number, 10))
    Number = UINT_MAX;

  std::optional<ChipPin> Pin = Target.chipPin(Number);
  std::optional<uint8_t> Channel = Target.analogChannel(Number);
  // As for `adc read`, a small number can be a channel's and not a pin's.
  if (!is_contained(Target.AnalogPins, Number))
    Value > 1 ? Pin.reset() : Channel.reset();
  if (!Target.chipPin(Number) && !Channel)
    return Refuse(Target.Name + " has no pin '" + Label + "'");
  if (Value > (Channel ? HighestReading : 1))
    return Refuse("a pin takes 0 or 1, and an analog input 0 to 1023");

  auto Add = [&](const PinSetting &Setting) {
    Settings.insert(std::ranges::upper_bound(Settings, Us, {}, &PinSetting::Us),
                    Setting);
  };
  if (Channel)
    Add({Us, true, *Channel, uint16_t(Value)});
  if (Pin)
    Add({Us, false, *Pin, Value == 1 || Value > HighestReading / 2});
  return Error::success();
}

Error Bench::addI2CPart(StringRef Text) {
  auto Parse = [](StringRef Digits, uint8_t &Byte) {
    return Digits.consume_front("0x") ? to_integer(Digits, Byte, 16)
                                      : to_integer(Digits, Byte, 10);
  };
  auto [Where, Contents] = Text.split('=');
  uint8_t Address = 0;
  bool IsRight = Parse(Where, Address) && Address <= INT8_MAX;
  std::vector<uint8_t> Registers;
  if (Text.contains('='))
    for (StringRef Byte : split(Contents, ','))
      IsRight &= Parse(Byte, Registers.emplace_back());
  if (!IsRight || Registers.size() > UINT8_MAX + 1)
    return createStringError("--i2c " + Text +
                             ": write an address from 0 to 127, and then up to "
                             "256 bytes, as in 0x48=25,128");
  I2CParts[Address] = Registers;
  return Error::success();
}

Error Bench::save(StringRef Path) const {
  return writeToOutput(Path, [&](raw_ostream &OS) {
    for (const PinSetting &S : Settings)
      OS << formatv("s{0} {1} {2} {3}\n", S.Us, int(S.IsAnalog), S.Index,
                    S.Value);
    for (const auto &[Address, Registers] : I2CParts)
      OS << formatv("i{0} {1:$[ ]}\n", Address,
                    make_range(Registers.begin(), Registers.end()));
    if (HasSPIPart)
      OS << "p\n";
    if (!PinLogFile.empty())
      OS << 'l' << PinLogFile << '\n';
    if (!EEPROMFile.empty())
      OS << 'e' << EEPROMFile << '\n';
    return Error::success();
  });
}

Expected<Bench> Bench::load(StringRef Path) {
  auto File = MemoryBuffer::getFile(Path);
  if (!File)
    return createFileError(Path, File.getError());
  Bench Read;
  for (StringRef Line : make_range(line_iterator(**File), line_iterator())) {
    StringRef Rest = Line.drop_front();
    std::vector<uint64_t> Numbers;
    for (StringRef Word : split(Rest.rtrim(), ' '))
      to_integer(Word, Numbers.emplace_back(), 10);
    if (Line[0] == 's' && Numbers.size() == 4)
      Read.Settings.push_back({Numbers[0], Numbers[1] != 0, uint8_t(Numbers[2]),
                               uint16_t(Numbers[3])});
    else if (Line[0] == 'i' && !Numbers.empty())
      Read.I2CParts[Numbers[0]].assign(Numbers.begin() + 1, Numbers.end());
    else if (Line[0] == 'p')
      Read.HasSPIPart = true;
    else
      (Line[0] == 'l' ? Read.PinLogFile : Read.EEPROMFile) = Rest;
  }
  return Read;
}

} // namespace biplanc
