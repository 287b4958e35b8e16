//===- SerialPort.cpp - A serial port, at any rate ------------------------===//

#include "Flash/SerialPort.h"
#include "Flash/Ports.h"
#include "runtime/host/line.h"
#include <fcntl.h>

using namespace llvm;

namespace biplanc {

Expected<SerialPort> SerialPort::open(const std::string &Path, uint32_t Baud) {
  // Without O_NONBLOCK, opening would wait for a modem's carrier.
  Descriptor File(
      ::open(Path.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
  if (File.get() < 0 || !isatty(File.get()))
    return explainPortFailure(Path, errno);
  SerialPort Port(std::move(File), Path, Baud);
  if (Error Failure = Port.configure())
    return Failure;
  return Port;
}

Error SerialPort::configure() {
  if (line_configure(File.get(), Baud))
    return Error::success();
  return createStringError("cannot set " + Path + " to " + Twine(Baud) +
                           " baud; use a usual rate, such as 9600 or 115200");
}

void SerialPort::discardInput() { ioctl(File.get(), TCFLSH, TCIFLUSH); }

} // namespace biplanc
