//===- EEPROMFile.h - --eeprom's file, for a chip with flash ----*- C++ -*-===//
//
// The file has the plain bytes, and the chip has them as
// runtime/eeprom/layout.h says.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_EMULATE_EEPROMFILE_H
#define BIPLANC_EMULATE_EEPROMFILE_H

#include "Board/EEPROMPages.h"
#include "Emulate/Firmware.h"
#include "Emulate/Run.h"

namespace biplanc {

class EEPROMFile {
public:
  /// Nothing unless the request has a file, and the image uses the pages.
  static std::optional<EEPROMFile>
  of(const Board &Target, const Firmware &Image, const RunRequest &Request);

  /// Gives what the pages are to hold at the start.
  llvm::Expected<std::string> readAsPages() const;
  llvm::Error keepPages(llvm::StringRef Contents) const;
  /// Takes the runtime's variable, for an emulator that cannot write flash.
  llvm::Error keepState(llvm::StringRef Contents) const;

  static const uint32_t StateBytes;
  EEPROMPages Pages;
  uint32_t StateAddress;
  std::string Path;
  /// The bytes of `eeprom[]`. The file has at least as many.
  uint32_t Size;
};

} // namespace biplanc

#endif
