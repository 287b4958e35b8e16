//===- HD44780.cpp - The controller of a character LCD --------------------===//

#include "Bench/Parts/HD44780.h"
#include "llvm/ADT/Sequence.h"

using namespace llvm;

namespace biplanc::bench {

static constexpr Time StartUp = 15ms, Usual = 37us, Homing = 1520us;
static constexpr uint8_t SecondLine = 0x40;

namespace {
/// An instruction's highest bit says which it is.
enum Instruction : uint8_t {
  Clear = 0x01,
  Home = 0x02,
  EntryMode = 0x04,
  DisplayControl = 0x08,
  Move = 0x10,
  FunctionSet = 0x20,
  ShapeAddress = 0x40,
  TextAddress = 0x80,
};
} // namespace

HD44780::HD44780(Part &Owner, Time Now)
    : Owner(Owner), TaskBegan(Now), TaskLength(StartUp) {
  Text.fill(' ');
}

uint8_t HD44780::addressed() const {
  return IsInShapes ? Shapes[Address % Shapes.size()]
                    : Text[Address % Text.size()];
}

uint8_t HD44780::peek(bool IsData, Time Now) const {
  bool IsBusy = Now - TaskBegan < TaskLength;
  uint8_t Byte = IsData ? addressed() : IsBusy << 7 | Address;
  return Upper ? Byte & 0xF : Byte >> 4;
}

void HD44780::strobe(bool IsData, bool IsRead, uint8_t Nibble, Time Now) {
  if (!IsRead && Now - TaskBegan < TaskLength)
    return Owner.complain("it is written too soon, while it is busy: {0} takes "
                          "{1}, and only {2} have passed",
                          Task, describe(TaskLength),
                          describe(Now - TaskBegan));
  if (TakesHalves && !Upper) {
    Upper = Nibble;
    return;
  }
  // The four lines that are not wired read high.
  uint8_t Byte = Upper ? *Upper << 4 | Nibble : Nibble << 4 | 0xF;
  Upper.reset();
  if (IsRead && IsData)
    stepAddress(StepsForward);
  if (IsRead)
    return;
  Task = IsData ? "a character" : "an instruction";
  TaskBegan = Now;
  TaskLength = Usual;
  IsData ? writeData(Byte) : carryOut(Byte);
}

void HD44780::stepAddress(bool Forward) {
  if (IsInShapes) {
    Address = (Address + (Forward ? 1 : -1)) & (Shapes.size() - 1);
    return;
  }
  // The two lines are one ring of 80 places.
  unsigned Place = HasTwoLines && Address >= SecondLine
                       ? Address - SecondLine + 40
                       : Address;
  Place = (Place + (Forward ? 1 : 79)) % 80;
  Address = Place / lineLength() * SecondLine + Place % lineLength();
}

void HD44780::writeData(uint8_t Byte) {
  (IsInShapes ? Shapes[Address % Shapes.size()] : Text[Address]) = Byte;
  stepAddress(StepsForward);
  if (ShiftsOnWrite && !IsInShapes)
    Shift = (Shift + (StepsForward ? 1 : 79)) % 80;
}

/// The first two of those that reset it by instruction take longer.
void HD44780::setFunction(uint8_t Bits) {
  TakesHalves = !(Bits & 0x10);
  HasTwoLines = Bits & 0x08;
  if (TakesHalves || ++FunctionsSet > 2) {
    FunctionsSet = 2;
    return;
  }
  Task = FunctionsSet == 1 ? "the first 'function set'"
                           : "the second 'function set'";
  TaskLength = FunctionsSet == 1 ? 4100us : 100us;
}

void HD44780::carryOut(uint8_t Bits) {
  switch (std::bit_floor(Bits)) {
  case Clear:
    Text.fill(' ');
    StepsForward = true;
    [[fallthrough]];
  case Home:
    Address = Shift = 0;
    IsInShapes = false;
    Task = Bits == Clear ? "'clear'" : "'home'";
    TaskLength = Homing;
    return;
  case EntryMode:
    StepsForward = Bits & 2;
    ShiftsOnWrite = Bits & 1;
    return;
  case DisplayControl:
    IsOn = Bits & 4;
    return;
  case Move:
    if (Bits & 8)
      Shift = (Shift + (Bits & 4 ? 79 : 1)) % 80;
    else
      stepAddress(Bits & 4);
    return;
  case FunctionSet:
    return setFunction(Bits);
  case ShapeAddress:
  case TextAddress:
    IsInShapes = Bits < TextAddress;
    Address = Bits - std::bit_floor(Bits);
    return;
  default:
    return;
  }
}

/// Where the usual ROM, A00, differs from ASCII.
static std::string glyphOf(uint8_t Code) {
  static constexpr std::array<std::pair<uint8_t, StringRef>, 14> Special = {
      {{0x5C, "¥"},
       {0x7E, "→"},
       {0x7F, "←"},
       {0xA5, "·"},
       {0xDF, "°"},
       {0xE1, "ä"},
       {0xE2, "ß"},
       {0xE4, "µ"},
       {0xEE, "ñ"},
       {0xEF, "ö"},
       {0xF4, "Ω"},
       {0xF5, "ü"},
       {0xF7, "π"},
       {0xFF, "█"}}};
  static constexpr std::array OwnShapes = {"⓪", "①", "②", "③",
                                           "④", "⑤", "⑥", "⑦"};
  for (auto [Known, Glyph] : Special)
    if (Code == Known)
      return Glyph.str();
  if (Code < 0x10)
    return OwnShapes[Code % OwnShapes.size()];
  return Code > 0xA0
             ? "▯"
             : std::string(1, Code < ' ' || Code >= 0x80 ? ' ' : char(Code));
}

/// A display of four rows shows each line in two halves.
std::string HD44780::rowText(unsigned Row, unsigned Columns) const {
  if (!IsOn || (Row % 2 && !HasTwoLines))
    return std::string(Columns, ' ');
  std::string Shown;
  for (unsigned Column : seq(Columns))
    Shown += glyphOf(Text[Row % 2 * SecondLine +
                          (Row / 2 * Columns + Column + Shift) % lineLength()]);
  return Shown;
}

} // namespace biplanc::bench
