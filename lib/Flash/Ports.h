//===- Ports.h - Finding a board's serial port or drive ---------*- C++ -*-===//

#ifndef BIPLANC_FLASH_PORTS_H
#define BIPLANC_FLASH_PORTS_H

#include "Board/Board.h"

namespace biplanc {

/// The one USB serial port that fits the board. \p Target may be the host,
/// which any port fits.
llvm::Expected<std::string> findSerialPort(const Board &Target);

/// Whether the board's programs provide a USB port themselves, as a Pico's do.
inline bool hasPicoPort(const Board &Target) { return Target.Chip == "rp2040"; }
bool isPicoPort(llvm::StringRef Port);
std::vector<std::string> listPicoPorts();

/// Where the board's drive is mounted.
std::vector<std::string> listDrives(const Board &Target);
llvm::Expected<std::string> findDrive(const Board &Target);

/// Says what to do about a port that cannot be opened.
llvm::Error explainPortFailure(llvm::StringRef Port, int Reason);

} // namespace biplanc

#endif
