//===- SerialPort.h - A serial port, at any rate ----------------*- C++ -*-===//

#ifndef BIPLANC_FLASH_SERIALPORT_H
#define BIPLANC_FLASH_SERIALPORT_H

#include "Process/Descriptor.h"
#include "llvm/Support/Error.h"
#include <string>

namespace biplanc {

/// Raw bytes, 8N1, with no flow control. Reads and writes do not wait.
class SerialPort {
public:
  static llvm::Expected<SerialPort> open(const std::string &Path,
                                         uint32_t Baud);

  /// Sets the port up again, after another program has used it. What it has
  /// received stays.
  llvm::Error configure();
  void discardInput();

  int descriptor() const { return File.get(); }
  const std::string &path() const { return Path; }
  uint32_t baud() const { return Baud; }

private:
  SerialPort(Descriptor File, std::string Path, uint32_t Baud)
      : File(std::move(File)), Path(std::move(Path)), Baud(Baud) {}

  Descriptor File;
  std::string Path;
  uint32_t Baud;
};

} // namespace biplanc

#endif
