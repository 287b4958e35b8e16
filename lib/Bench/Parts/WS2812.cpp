//===- WS2812.cpp - A strip of WS2812B pixels -----------------------------===//

#include "Bench/Kinds.h"

using namespace llvm;

namespace biplanc::bench {

static constexpr Time ZeroHigh = 400ns, OneHigh = 800ns, Margin = 150ns;
/// The data sheet allows 1 us, but a pixel only minds what may be a reset.
static constexpr Time ShortestLow = 300ns, LongestLow = 5us, Reset = 50us;
static constexpr size_t BitsPerPixel = 24;

namespace {
class WS2812 : public Part {
public:
  explicit WS2812(const Placing &At);
  bool needsFineTime() const override { return true; }
  Picture draw() const override;

private:
  void powerUp() override;
  void powerDown() override { powerUp(); }
  void endLow(Time Length);
  void endHigh(Time Length);
  void latch();

  /// As 0xRRGGBB.
  std::vector<uint32_t> Shown;
  /// Green, red and blue, as they have come.
  std::vector<uint32_t> Arriving;
  size_t Bits = 0;
  std::optional<Time> LastEdge;
  Timer Pause;
};
} // namespace

WS2812::WS2812(const Placing &At)
    : Part(At), Shown(At.Wiring[1]), Arriving(Shown),
      Pause(Around.Timeline, [this] { latch(); }) {
  constexpr size_t MostReported = 16;
  for (size_t Index : seq(Shown.size())) {
    Quantity &Colour =
        reading("pixel" + Twine(Index), [this, Index] { return Shown[Index]; });
    Colour.HexDigits = 6;
    Colour.IsMinor = Index >= MostReported;
  }
  input(At.Wiring[0]).OnEdge = [this](bool IsHigh) {
    if (std::optional<Time> Last = std::exchange(LastEdge, now()))
      IsHigh ? endLow(now() - *Last) : endHigh(now() - *Last);
  };
}

void WS2812::powerUp() {
  std::ranges::fill(Shown, 0);
  Bits = 0;
  LastEdge.reset();
}

void WS2812::endLow(Time Length) {
  Pause.stop();
  if (Bits && (Length < ShortestLow || Length > LongestLow))
    complain("the line was low for {0} between two bits; that takes {1} to "
             "{2}, and the end of a frame over {3}",
             describe(Length), describe(ShortestLow), describe(LongestLow),
             describe(Reset));
}

void WS2812::endHigh(Time Length) {
  Pause.start(Reset);
  bool IsOne = std::chrono::abs(Length - OneHigh) <= Margin;
  if (!IsOne && std::chrono::abs(Length - ZeroHigh) > Margin)
    return complain(
        "a pulse of {0} is no bit; a 0 is {1} and a 1 is {2}, each within {3}",
        describe(Length), describe(ZeroHigh), describe(OneHigh),
        describe(Margin));
  if (size_t Pixel = Bits++ / BitsPerPixel; Pixel < Arriving.size())
    Arriving[Pixel] = Arriving[Pixel] << 1 | IsOne;
}

void WS2812::latch() {
  size_t Whole = std::min(std::exchange(Bits, 0) / BitsPerPixel, Shown.size());
  if (!isConnected())
    return;
  for (size_t Index : seq(Whole)) {
    uint32_t GRB = Arriving[Index];
    Shown[Index] = (GRB & 0xFF00) << 8 | (GRB >> 8 & 0xFF00) | (GRB & 0xFF);
  }
}

Picture WS2812::draw() const {
  constexpr size_t PerRow = 32;
  Picture Rows(divideCeil(Shown.size(), PerRow));
  for (auto [Index, RGB] : enumerate(Shown))
    Rows[Index / PerRow] +=
        RGB ? formatv("\033[38;2;{0};{1};{2}m●\033[0m ", RGB >> 16,
                      RGB >> 8 & 0xFF, RGB & 0xFF)
                  .str()
            : "· ";
  return Rows;
}

std::unique_ptr<Part> makeWS2812(const Placing &At) {
  return std::make_unique<WS2812>(At);
}

} // namespace biplanc::bench
