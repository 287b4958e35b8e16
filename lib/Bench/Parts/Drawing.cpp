//===- Drawing.cpp - What the displays share ------------------------------===//

#include "Bench/Parts/Drawing.h"
#include "llvm/ADT/Sequence.h"

using namespace llvm;

namespace biplanc::bench {

Picture frame(const Picture &Inside, size_t Columns) {
  std::string Edge;
  while (Columns--)
    Edge += "─";
  Picture Framed = {"┌" + Edge + "┐"};
  for (const std::string &Row : Inside)
    Framed.push_back("│" + Row + "│");
  Framed.push_back("└" + Edge + "┘");
  return Framed;
}

unsigned Dots::countLit() const {
  return count_if(seq(Width * Height), [&](unsigned Dot) {
    return IsLit(Dot % Width, Dot / Width);
  });
}

std::string Dots::asText() const {
  std::string Text;
  for (unsigned Y : seq(Height)) {
    Text += Y ? "\n" : "";
    for (unsigned X : seq(Width))
      Text += IsLit(X, Y) ? '#' : '.';
  }
  return Text;
}

Picture Dots::drawAsLamps() const {
  Picture Rows(Height);
  for (unsigned Y : seq(Height))
    for (unsigned X : seq(Width))
      Rows[Y] += IsLit(X, Y) ? "\033[31m●\033[0m " : "· ";
  return Rows;
}

/// Braille has a character for each choice of two by four dots.
Picture Dots::drawSmall() const {
  constexpr std::array<std::pair<unsigned, unsigned>, 8> PlaceOfBit = {
      {{0, 0}, {0, 1}, {0, 2}, {1, 0}, {1, 1}, {1, 2}, {0, 3}, {1, 3}}};
  Picture Rows(Height / 4);
  for (auto [Row, Text] : enumerate(Rows)) {
    for (unsigned Column : seq(Width / 2)) {
      unsigned Bits = 0;
      for (auto [Bit, Place] : enumerate(PlaceOfBit))
        Bits |= IsLit(2 * Column + Place.first, 4 * Row + Place.second) << Bit;
      Text += {'\xE2', char(0xA0 + Bits / 64), char(0x80 + Bits % 64)};
    }
  }
  return frame(Rows, Width / 2);
}

} // namespace biplanc::bench
