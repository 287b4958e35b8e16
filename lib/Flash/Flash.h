//===- Flash.h - Putting an image on a real board ---------------*- C++ -*-===//

#ifndef BIPLANC_FLASH_FLASH_H
#define BIPLANC_FLASH_FLASH_H

#include "Board/Board.h"
#include <functional>

namespace biplanc {

struct FlashRequest {
  /// A file with the ending that the board's flasher takes.
  std::string Image;
  std::string ScratchFolder;
  /// A serial port or a drive's folder. It is looked for if this is empty.
  std::string Port;
  /// Prints what would be done on standard output instead.
  bool IsDryRun = false;
  /// Is told the serial port that the flasher is about to use, if any.
  std::function<void(const std::string &)> BeforeFlashing = {};
};

llvm::Error flashImage(const Board &Target, const FlashRequest &Request);

} // namespace biplanc

#endif
