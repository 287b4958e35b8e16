//===- PicoUSB.h - A running Pico's own USB port ----------------*- C++ -*-===//
//
// The program provides the port, so it goes away while the board is flashed.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_FLASH_PICOUSB_H
#define BIPLANC_FLASH_PICOUSB_H

#include "Board/Board.h"
#include "llvm/ADT/ArrayRef.h"

namespace biplanc {

/// A Pico whose port is closed at this rate restarts as a drive.
inline constexpr uint32_t BootloaderBaud = 1200;

/// Restarts the Pico on \p Port, and gives the folder of its drive.
llvm::Expected<std::string> restartAsDrive(const Board &Target,
                                           const std::string &Port);

/// Waits for the port of a Pico that has just been flashed, which is none of
/// \p Others. Gives an empty path if it does not come.
std::string awaitPicoPort(llvm::ArrayRef<std::string> Others);

} // namespace biplanc

#endif
