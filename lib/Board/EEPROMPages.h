//===- EEPROMPages.h - The flash that stands in for EEPROM ------*- C++ -*-===//

#ifndef BIPLANC_BOARD_EEPROMPAGES_H
#define BIPLANC_BOARD_EEPROMPAGES_H

#include "Board/Board.h"

namespace biplanc {

/// Two banks at the end of the board's flash. Their place is part of the stored
/// format: see runtime/eeprom/layout.h.
struct EEPROMPages {
  /// The start of flash, if that has no room for them.
  uint32_t Start = 0;
  uint32_t BankBytes = 0;

  uint32_t bytes() const { return 2 * BankBytes; }
};

/// All 0 for a chip that does not keep `eeprom[]` in flash.
EEPROMPages pagesForEEPROM(const Board &Target);

/// An image has this variable if, and only if, it uses the pages.
inline constexpr llvm::StringLiteral EEPROMStateSymbol = "hal_eeprom";

} // namespace biplanc

#endif
