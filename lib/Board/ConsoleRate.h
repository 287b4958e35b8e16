//===- ConsoleRate.h - The baud rates that a chip can make ------*- C++ -*-===//

#ifndef BIPLANC_BOARD_CONSOLERATE_H
#define BIPLANC_BOARD_CONSOLERATE_H

#include "Board/Board.h"
#include "llvm/Support/MathExtras.h"

namespace biplanc {

/// What comes of asking a board's console for a rate.
struct ConsoleRate {
  uint32_t Wanted;
  /// On the wire. 0 if the runtime refuses, or sets up nothing that works.
  uint32_t Actual;

  /// Whether a far end at the wanted rate can read the console.
  bool isMet() const;
  /// The rate to give the far end.
  uint32_t forFarEnd() const { return isMet() || !Actual ? Wanted : Actual; }
};

/// The rate that a program's number means. It has no sign, so that 16 bits can
/// hold 57600.
inline uint64_t baudOf(int64_t Number, unsigned IntBits) {
  return Number > 0 ? Number : Number & llvm::maxUIntN(IntBits);
}

/// Before any `serial open`.
ConsoleRate startingRate(const Board &Target);

ConsoleRate rateOfSerialOpen(const Board &Target, uint32_t Baud);

/// The nearest to \p Baud of the usual rates that the board can make, or 0.
uint32_t nearestUsualRate(const Board &Target, uint32_t Baud);

} // namespace biplanc

#endif
