//===- BoardReader.h - From a board file's keys to a Board ------*- C++ -*-===//

#ifndef BIPLANC_BOARD_BOARDREADER_H
#define BIPLANC_BOARD_BOARDREADER_H

#include "Board/Board.h"
#include "Board/BoardFile.h"

namespace biplanc {

/// docs/board-files.md lists the keys. Mistakes are left with the file.
class BoardReader {
public:
  explicit BoardReader(BoardFile &File) : File(File) {}
  Board read();

private:
  // BoardReader.cpp
  void readArchitecture();
  void checkAgainstChip();
  void readMemory();
  void readClock();
  void readFlasher();

  // ReadPins.cpp
  ChipPin parseChipPin(llvm::StringRef Key, llvm::StringRef Name);
  ChipPin readOptionalPin(llvm::StringRef Key);
  void readPins();
  void readFurtherPins();
  void readBuses();
  PinUnits readUnits(unsigned Count, llvm::ArrayRef<llvm::StringRef> Keys);
  void readPinNames();
  void readAnalogInputs();

  BoardFile &File;
  Board Result;
  /// The chip's ports by the name that their pins start with, and their width.
  llvm::json::Object Ports;
  unsigned PortWidth = 0;
  /// Their names and numbers, until the other names have been read.
  std::vector<std::pair<std::string, unsigned>> FurtherPins;
};

} // namespace biplanc

#endif
