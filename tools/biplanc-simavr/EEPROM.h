//===- EEPROM.h - An AVR's EEPROM, and its file -----------------*- C++ -*-===//

#ifndef BIPLANC_SIMAVR_EEPROM_H
#define BIPLANC_SIMAVR_EEPROM_H

#include "Interrupts.h"
#include "llvm/Support/Error.h"
#include <avr_eeprom.h>

namespace biplanc {

/// Stands in for simavr's controller, whose writes take no time.
class EEPROM {
public:
  explicit EEPROM(Chip &Mcu);

  /// With no path, it starts erased and is not kept.
  /// @{
  llvm::Error load(llvm::StringRef Path);
  llvm::Error save(llvm::StringRef Path) const;
  /// @}

private:
  uint8_t &control() const { return Mcu.at(Memory.r_eecr); }
  uint8_t &chosenByte() const;
  void writeControl(uint8_t Bits);
  void beginWrite();

  Chip &Mcu;
  avr_eeprom_t &Memory;
  bool IsWriting = false;
  LevelInterrupt Ready;
  Chip::Timer EndOfPermission, EndOfWrite;
};

} // namespace biplanc

#endif
