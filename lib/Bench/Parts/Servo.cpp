//===- Servo.cpp - A hobby servo ------------------------------------------===//

#include "Bench/Kinds.h"
#include <cmath>

using namespace llvm;

namespace biplanc::bench {

static constexpr Time At0 = 544us, At180 = 2400us;
static constexpr Time Shortest = 450us, Longest = 2550us, ShortestPeriod = 5ms;

namespace {
class Servo : public Part {
public:
  explicit Servo(const Placing &At) : Part(At) {
    reading("angle", [this] { return Angle; });
    input(At.Wiring[0]).OnEdge = [this](bool IsHigh) {
      IsHigh ? rise() : fall();
    };
  }
  bool needsFineTime() const override { return true; }

private:
  void powerUp() override { Rose = RoseBefore = std::nullopt; }
  void rise() { RoseBefore = std::exchange(Rose, now()); }
  void fall();

  double Angle = Unknown;
  std::optional<Time> Rose, RoseBefore;
  unsigned HastyPulses = 0;
};
} // namespace

void Servo::fall() {
  if (!Rose)
    return;
  Time Length = now() - *Rose;
  // One alone is a train of pulses that starts afresh.
  HastyPulses =
      RoseBefore && *Rose - *RoseBefore < ShortestPeriod ? HastyPulses + 1 : 0;
  if (RoseBefore && HastyPulses > 1)
    return complain("its pulses are {0} apart, and should be about 20 ms",
                    describe(*Rose - *RoseBefore));
  if (Length < Shortest || Length > Longest)
    return complain(
        "a pulse of {0} would drive it against its stop; it takes {1} to {2}",
        describe(Length), describe(Shortest), describe(Longest));
  double Share = double((Length - At0).count()) / double((At180 - At0).count());
  Angle = std::round(180 * std::clamp(Share, 0.0, 1.0));
}

std::unique_ptr<Part> makeServo(const Placing &At) {
  return std::make_unique<Servo>(At);
}

} // namespace biplanc::bench
