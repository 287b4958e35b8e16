//===- HD44780.h - The controller of a character LCD ------------*- C++ -*-===//

#ifndef BIPLANC_BENCH_PARTS_HD44780_H
#define BIPLANC_BENCH_PARTS_HD44780_H

#include "Bench/Part.h"

namespace biplanc::bench {

/// Only its upper four data lines are wired.
class HD44780 {
public:
  /// It has just been given power. Its complaints are \p Owner's.
  HD44780(Part &Owner, Time Now);

  /// At a falling edge of E.
  void strobe(bool IsData, bool IsRead, uint8_t Nibble, Time Now);
  /// What it puts on the lines while E is high in a read.
  uint8_t peek(bool IsData, Time Now) const;

  /// What a display of this width shows in that row, in UTF-8.
  std::string rowText(unsigned Row, unsigned Columns) const;

private:
  void carryOut(uint8_t Bits);
  void setFunction(uint8_t Bits);
  void writeData(uint8_t Byte);
  uint8_t addressed() const;
  void stepAddress(bool Forward);
  unsigned lineLength() const { return HasTwoLines ? 40 : 80; }

  Part &Owner;
  std::array<uint8_t, 128> Text;
  std::array<uint8_t, 64> Shapes = {};
  uint8_t Address = 0;
  /// How far the display has been moved left.
  unsigned Shift = 0;
  bool IsInShapes = false, StepsForward = true, ShiftsOnWrite = false;
  bool IsOn = false, HasTwoLines = false, TakesHalves = false;
  /// The first half of a byte, once that has come.
  std::optional<uint8_t> Upper;
  unsigned FunctionsSet = 0;
  /// What keeps it busy, from when and for how long.
  llvm::StringRef Task = "starting up";
  Time TaskBegan, TaskLength;
};

} // namespace biplanc::bench

#endif
