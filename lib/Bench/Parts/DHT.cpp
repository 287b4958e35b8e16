//===- DHT.cpp - The DHT22 and DHT11 humidity sensors ---------------------===//

#include "Bench/Kinds.h"
#include <cmath>
#include <numeric>

namespace biplanc::bench {

namespace {
class DHT : public Part {
public:
  DHT(const Placing &At, bool IsDHT11);
  bool needsFineTime() const override { return true; }

private:
  void powerUp() override { Fell = Answered = std::nullopt; }
  void start(Time Request);
  std::array<uint8_t, 5> message() const;

  const bool IsDHT11;
  Lead &Data;
  double Celsius = 20, Percent = 50;
  bool IsGarbled = false;
  /// When the board has pulled the line low, if it still does.
  std::optional<Time> Fell, Answered;
};
} // namespace

DHT::DHT(const Placing &At, bool IsDHT11)
    : Part(At), IsDHT11(IsDHT11), Data(output(At.Wiring[0], Drive::PullUp)) {
  control("temperature", Celsius, IsDHT11 ? -20 : -40, IsDHT11 ? 60 : 80);
  control("humidity", Percent, 0, 100);
  control("garbled", IsGarbled).IsMinor = true;
  Data.OnChange = [this] {
    bool IsPulled = Data.boardSide() == Drive::Low;
    if (IsPulled && !Fell)
      Fell = now();
    if (auto Since =
            IsPulled ? std::nullopt : std::exchange(Fell, std::nullopt))
      start(now() - *Since);
  };
}

std::array<uint8_t, 5> DHT::message() const {
  long Humidity = std::lround(Percent * 10), Tenths = std::lround(Celsius * 10);
  long Warmth = std::abs(Tenths), Sign = Tenths < 0 ? 0x80 : 0;
  std::array<long, 4> Fields = {Humidity >> 8, Humidity, Warmth >> 8 | Sign,
                                Warmth};
  if (IsDHT11)
    Fields = {std::lround(Percent), 0, Warmth / 10, Warmth % 10 | Sign};
  std::array<uint8_t, 5> Bytes = {};
  std::ranges::copy(Fields, Bytes.begin());
  Bytes.back() = std::reduce(Fields.begin(), Fields.end());
  Bytes[2] ^= IsGarbled;
  return Bytes;
}

void DHT::start(Time Request) {
  constexpr Time Rest = 2s;
  Time Shortest = IsDHT11 ? 18ms : 800us;
  // Opening the pin as an output may leave it low for a moment.
  if (Request < 50us)
    return;
  if (Request < Shortest)
    return complain("the line was low for {0}, and a request needs {1}",
                    describe(Request), describe(Shortest));
  if (Answered && now() - *Answered < Rest)
    return complain(
        "it is read {0} after the last time, too soon; it needs {1}",
        describe(now() - *Answered), describe(Rest));
  Answered = now();
  std::vector<Time> Lengths = {80us, 80us, 50us};
  for (uint8_t Byte : message())
    for (uint8_t Bit = 0x80; Bit; Bit >>= 1)
      Lengths.insert(Lengths.end(), {Byte & Bit ? 70us : 26us, 50us});
  play(Data, 30us, Lengths);
}

std::unique_ptr<Part> makeDHT22(const Placing &At) {
  return std::make_unique<DHT>(At, /*IsDHT11=*/false);
}

std::unique_ptr<Part> makeDHT11(const Placing &At) {
  return std::make_unique<DHT>(At, /*IsDHT11=*/true);
}

} // namespace biplanc::bench
