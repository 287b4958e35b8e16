//===- Encoder.cpp - A rotary encoder with detents ------------------------===//
//
// Both contacts are open at a detent. A click clockwise closes A and then B,
// and opens them in the same order.
//
//===----------------------------------------------------------------------===//

#include "Bench/Kinds.h"

namespace biplanc::bench {

namespace {
class Encoder : public Part {
public:
  explicit Encoder(const Placing &At)
      : Part(At), A(output(At.Wiring[0])), B(output(At.Wiring[1])),
        Next(Around.Timeline, [this] { move(); }) {
    constexpr double MostClicks = 1'000'000;
    reading("position", [this] { return double(Quarters) / 4; });
    action("turn", -MostClicks, MostClicks, [this](double Clicks) {
      bool WasStill = Quarters == Goal;
      Goal += 4 * int64_t(Clicks);
      if (WasStill)
        Next.start(QuarterClick);
    });
  }

private:
  /// 50 clicks a second, which is a quick hand.
  static constexpr Time QuarterClick = 5ms;

  void show(int64_t Place) {
    A.sink((Place + 1) & 2);
    B.sink(Place & 2);
  }
  void move();
  void powerUp() override { show(Quarters); }

  Lead &A, &B;
  Timer Next;
  int64_t Quarters = 0, Goal = 0;
};
} // namespace

void Encoder::move() {
  if (Quarters == Goal)
    return;
  int64_t Before = Quarters;
  Quarters += Goal > Quarters ? 1 : -1;
  show(Quarters);
  // The contact bounces once.
  after(300us, [this, Before] { show(Before); });
  after(600us, [this] { show(Quarters); });
  Next.start(QuarterClick);
}

std::unique_ptr<Part> makeEncoder(const Placing &At) {
  return std::make_unique<Encoder>(At);
}

} // namespace biplanc::bench
