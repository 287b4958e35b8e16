//===- EEPROMPages.cpp - The flash that stands in for EEPROM --------------===//

#include "Board/EEPROMPages.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Support/MathExtras.h"

using namespace llvm;

namespace biplanc {

EEPROMPages pagesForEEPROM(const Board &Target) {
  // The fewest pages that hold the bytes and a log.
  uint32_t BankBytes = StringSwitch<uint32_t>(Target.Chip)
                           .Case("nrf51822", 2 << 10)
                           .Case("stm32f103", 2 << 10)
                           .Case("rp2040", 4 << 10)
                           .Case("stm32f405", 128 << 10)
                           .Default(0);
  if (!BankBytes)
    return {};
  uint32_t End = alignDown(Target.FlashStart + Target.FlashSize, BankBytes);
  EEPROMPages Pages = {Target.FlashStart, BankBytes};
  if (End > Target.FlashStart + Pages.bytes())
    Pages.Start = End - Pages.bytes();
  return Pages;
}

} // namespace biplanc
