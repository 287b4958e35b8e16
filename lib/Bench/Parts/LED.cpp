//===- LED.cpp - An LED to ground -----------------------------------------===//

#include "Bench/Kinds.h"
#include <cmath>

using namespace llvm;

namespace biplanc::bench {

namespace {
class LED : public Part {
public:
  explicit LED(const Placing &At) : Part(At), Anode(input(At.Wiring[0])) {
    reading("level", [this] { return level(); });
    Anode.OnEdge = [this](bool) { Edges = {now(), Edges[0], Edges[1]}; };
  }

private:
  double level() const;

  Lead &Anode;
  /// The last three, the latest first.
  std::array<Time, 3> Edges = {-1h, -2h, -3h};
};
} // namespace

double LED::level() const {
  // A slower pulse is seen as a blink.
  constexpr Time LongestBlur = 20ms;
  if (!isConnected() || Anode.level() == Floating)
    return 0;
  Time Period = Edges[0] - Edges[2];
  if (Period > LongestBlur || now() - Edges[0] >= Period)
    return Anode.level();
  Time Lit = Anode.isHigh() ? Edges[1] - Edges[2] : Edges[0] - Edges[1];
  return std::round(double(High) * double(Lit.count()) /
                    double(Period.count()));
}

std::unique_ptr<Part> makeLED(const Placing &At) {
  return std::make_unique<LED>(At);
}

} // namespace biplanc::bench
