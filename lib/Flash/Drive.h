//===- Drive.h - Flashing a board that appears as a drive -------*- C++ -*-===//

#ifndef BIPLANC_FLASH_DRIVE_H
#define BIPLANC_FLASH_DRIVE_H

#include "Board/Board.h"

namespace biplanc {

/// Refuses a drive whose own files say that it cannot take the board's image.
llvm::Error checkDrive(const Board &Target, llvm::StringRef Folder);

/// Copies \p Image to the path \p Copy, and waits for the board's verdict if it
/// is one that gives any.
llvm::Error copyToDrive(llvm::StringRef Image, const std::string &Copy);

} // namespace biplanc

#endif
