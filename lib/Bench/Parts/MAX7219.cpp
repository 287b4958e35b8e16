//===- MAX7219.cpp - A chain of MAX7219s, each with 8 by 8 LEDs -----------===//
//
// A chip's digit 0 is the top row, and its highest bit the left column. The
// chip that is nearest the board is on the right.
//
//===----------------------------------------------------------------------===//

#include "Bench/Kinds.h"
#include "Bench/Parts/Drawing.h"

using namespace llvm;

namespace biplanc::bench {

static constexpr uint8_t Point = 0x80;
/// What the chip decodes, and the characters for those and for any other shape.
static constexpr std::array<uint8_t, 16> Font = {
    0x7E, 0x30, 0x6D, 0x79, 0x33, 0x5B, 0x5F, 0x70,
    0x7F, 0x7B, 0x01, 0x4F, 0x37, 0x0E, 0x67, 0x00};
static constexpr StringRef Characters = "0123456789-EHLP ?";

namespace {
class MAX7219 : public Part {
public:
  explicit MAX7219(const Placing &At);

  Picture draw() const override { return Screen.drawAsLamps(); }

private:
  enum Register : uint8_t {
    FirstDigit = 1,
    Decodes = 9,
    Intensity,
    LastDigit,
    Runs,
    Tests = 15
  };
  struct Chip {
    uint16_t Shifted = 0;
    std::array<uint8_t, 16> Registers = {};
  };

  void powerUp() override;
  void shift(bool Bit);
  void load();
  uint8_t segments(const Chip &C, unsigned Digit) const;
  std::string text() const;

  /// From the board onwards.
  std::vector<Chip> Chain;
  /// Since the last load, once there has been one.
  std::optional<unsigned> Clocks;
  const Dots Screen;
};
} // namespace

MAX7219::MAX7219(const Placing &At)
    : Part(At), Chain(At.Wiring[3]),
      Screen{8 * At.Wiring[3], 8, [this](unsigned X, unsigned Y) {
               return segments(Chain[Chain.size() - 1 - X / 8], Y) << X % 8 &
                      0x80;
             }} {
  reading("lit", [this] { return Screen.countLit(); });
  reading("brightness", [this] { return Chain[0].Registers[Intensity] & 15; });
  textReading("dots", [this] { return Screen.asText(); }).IsMinor = true;
  textReading("text", [this] { return text(); }).IsMinor = true;
  input(At.Wiring[1]).OnEdge = [this,
                                &Data = input(At.Wiring[0])](bool IsHigh) {
    if (IsHigh)
      shift(Data.isHigh());
  };
  input(At.Wiring[2]).OnEdge = [this](bool IsHigh) {
    if (IsHigh)
      load();
    else
      Clocks = 0;
  };
}

void MAX7219::powerUp() {
  std::ranges::fill(Chain, Chip());
  Clocks.reset();
}

void MAX7219::shift(bool Bit) {
  for (Chip &C : Chain)
    Bit = std::exchange(C.Shifted, C.Shifted << 1 | Bit) >> 15;
  if (Clocks)
    ++*Clocks;
}

void MAX7219::load() {
  if (Clocks && *Clocks % 16)
    complain("LOAD rises after {0} clocks, and a word has 16", *Clocks);
  for (Chip &C : Chain)
    C.Registers[C.Shifted >> 8 & 15] = C.Shifted;
}

/// From the highest bit: the point, and then segments A to G.
uint8_t MAX7219::segments(const Chip &C, unsigned Digit) const {
  if (isConnected() && (C.Registers[Tests] & 1))
    return UINT8_MAX;
  if (!isConnected() || !(C.Registers[Runs] & 1) ||
      Digit > (C.Registers[LastDigit] & 7U))
    return 0;
  uint8_t Value = C.Registers[FirstDigit + Digit];
  return C.Registers[Decodes] >> Digit & 1 ? (Value & Point) | Font[Value & 15]
                                           : Value;
}

/// As a module with digits would show it, where digit 0 is on the right.
std::string MAX7219::text() const {
  std::string Text;
  for (const Chip &C : reverse(Chain)) {
    for (unsigned Digit : reverse(seq(8U))) {
      uint8_t Lit = segments(C, Digit);
      Text += Characters[find(Font, Lit & ~Point) - Font.begin()];
      Text += Lit & Point ? "." : "";
    }
  }
  return Text;
}

std::unique_ptr<Part> makeMAX7219(const Placing &At) {
  return std::make_unique<MAX7219>(At);
}

} // namespace biplanc::bench
