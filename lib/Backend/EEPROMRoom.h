//===- EEPROMRoom.h - Keeping an image out of eeprom[]'s pages --*- C++ -*-===//

#ifndef BIPLANC_BACKEND_EEPROMROOM_H
#define BIPLANC_BACKEND_EEPROMROOM_H

#include "Backend/Build.h"

namespace biplanc::backend {

/// Fails if the linked image uses the pages, and reaches into them.
llvm::Error checkRoomForEEPROM(llvm::StringRef ELF, const Job &J);

} // namespace biplanc::backend

#endif
