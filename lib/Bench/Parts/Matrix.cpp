//===- Matrix.cpp - The micro:bit's 25 LEDs -------------------------------===//
//
// They are wired as three rows and nine columns. One is on while its row is
// high and its column low, and looks lit if it has been so within the last
// moment.
//
//===----------------------------------------------------------------------===//

#include "Bench/Kinds.h"
#include "Bench/Parts/Drawing.h"

using namespace llvm;

namespace biplanc::bench {

static constexpr unsigned Side = 5, Rows = 3;
/// For each LED as it is seen, the digits of its row and its column.
static constexpr std::array<uint8_t, 25> Wiring = {11, 24, 12, 25, 13, //
                                                   34, 35, 36, 37, 38, //
                                                   22, 19, 23, 39, 21, //
                                                   18, 17, 16, 15, 14, //
                                                   33, 27, 31, 26, 32};
static constexpr Time ShortestGlow = 300us, Afterglow = 20ms;

namespace {
class Matrix : public Part {
public:
  explicit Matrix(const Placing &At) : Part(At) {
    reading("lit", [this] { return Screen.countLit(); });
    textReading("dots", [this] { return Screen.asText(); });
    for (unsigned Pin : At.Wiring)
      Lines.emplace_back(&input(Pin))->OnChange = [this] { follow(); };
  }

  Picture draw() const override { return Screen.drawAsLamps(); }

private:
  struct Lamp {
    std::optional<Time> OnSince;
    Time GlowsUntil = {};
  };

  void powerUp() override { follow(); }
  void follow();
  bool hasGlowed(const Lamp &L) const {
    return L.OnSince && now() - *L.OnSince >= ShortestGlow;
  }
  bool looksLit(const Lamp &L) const {
    return isConnected() && (hasGlowed(L) || now() < L.GlowsUntil);
  }

  /// The rows, and then the columns.
  std::vector<Lead *> Lines;
  std::array<Lamp, Wiring.size()> Lamps;
  const Dots Screen = {Side, Side, [this](unsigned X, unsigned Y) {
                         return looksLit(Lamps[Side * Y + X]);
                       }};
};
} // namespace

void Matrix::follow() {
  for (auto [Place, L] : zip(Wiring, Lamps)) {
    bool IsOn = Lines[Place / 10 - 1]->boardSide() == Drive::High &&
                Lines[Rows + Place % 10 - 1]->boardSide() == Drive::Low;
    if (hasGlowed(L))
      L.GlowsUntil = now() + Afterglow;
    L.OnSince = IsOn ? std::optional(L.OnSince.value_or(now())) : std::nullopt;
  }
}

std::unique_ptr<Part> makeMatrix(const Placing &At) {
  return std::make_unique<Matrix>(At);
}

} // namespace biplanc::bench
