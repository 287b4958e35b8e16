//===- HCSR04.cpp - An ultrasonic range finder ----------------------------===//

#include "Bench/Kinds.h"
#include <cmath>

namespace biplanc::bench {

/// There and back: the data sheet has 58 us for a centimetre.
static constexpr double NsPerMillimetre = 5800, Farthest = 4000;
static constexpr Time ShortestTrigger = 10us, Burst = 460us, NoEcho = 38ms;

namespace {
class HCSR04 : public Part {
public:
  explicit HCSR04(const Placing &At)
      : Part(At), Echo(output(At.Wiring[1], Drive::Low)) {
    control("distance", Millimetres, 20, 100'000);
    input(At.Wiring[0]).OnEdge = [this](bool IsHigh) {
      if (IsHigh)
        Rose = now();
      else if (Rose)
        measure(now() - *Rose);
    };
  }
  bool needsFineTime() const override { return true; }

private:
  void powerUp() override { Rose = Began = std::nullopt; }
  void measure(Time Trigger);

  Lead &Echo;
  double Millimetres = 1000;
  std::optional<Time> Rose, Began;
  Time Length = {};
};
} // namespace

void HCSR04::measure(Time Trigger) {
  if (Trigger < ShortestTrigger)
    return complain("its trigger was high for {0}, and needs {1}",
                    describe(Trigger), describe(ShortestTrigger));
  if (Began && now() - *Began < Burst + Length)
    return complain("it is triggered {0} after the last time, while it still "
                    "listens; leave 60 ms",
                    describe(now() - *Began));
  Began = now();
  Length = Millimetres > Farthest
               ? NoEcho
               : Time(std::llround(Millimetres * NsPerMillimetre));
  after(Burst, [this] { Echo.drive(true); });
  after(Burst + Length, [this] { Echo.drive(false); });
}

std::unique_ptr<Part> makeHCSR04(const Placing &At) {
  return std::make_unique<HCSR04>(At);
}

} // namespace biplanc::bench
