//===- Buzzer.cpp - A passive buzzer --------------------------------------===//

#include "Bench/Kinds.h"
#include <cmath>

using namespace llvm;

namespace biplanc::bench {

static constexpr Time Window = 100ms, LongestPeriod = 100ms;

namespace {
class Buzzer : public Part {
public:
  explicit Buzzer(const Placing &At) : Part(At) {
    reading("hz", [this] { return pitch(); });
    input(At.Wiring[0]).OnEdge = [this](bool IsHigh) {
      if (IsHigh)
        rise();
    };
  }
  bool needsFineTime() const override { return true; }

private:
  void powerUp() override { Rises.clear(); }
  Time period() const {
    return (Rises.back() - Rises.front()) / (Rises.size() - 1);
  }
  double pitch() const;
  void rise();

  /// Those of the note that sounds, up to a Window back.
  std::deque<Time> Rises;
};
} // namespace

double Buzzer::pitch() const {
  if (!isConnected() || Rises.size() < 2 || period() == 0s ||
      period() > LongestPeriod || now() - Rises.back() > 2 * period())
    return 0;
  return std::round(double(Time(1s).count()) * double(Rises.size() - 1) /
                    double((Rises.back() - Rises.front()).count()));
}

void Buzzer::rise() {
  // A semitone is 6%, and an edge may be some microseconds late.
  if (Rises.size() > 1 &&
      std::chrono::abs(now() - Rises.back() - period()) > period() / 32 + 10us)
    Rises.erase(Rises.begin(), Rises.end() - 1);
  Rises.push_back(now());
  while (Rises.size() > 2 && now() - Rises.front() > Window)
    Rises.pop_front();
}

std::unique_ptr<Part> makeBuzzer(const Placing &At) {
  return std::make_unique<Buzzer>(At);
}

} // namespace biplanc::bench
