//===- QemuProcess.h - QEMU and the channels to it --------------*- C++ -*-===//

#ifndef BIPLANC_EMULATE_QEMU_QEMUPROCESS_H
#define BIPLANC_EMULATE_QEMU_QEMUPROCESS_H

#include "Emulate/Firmware.h"
#include "Emulate/Gdb/GdbStub.h"
#include "Emulate/Qemu/QemuMachine.h"
#include "Emulate/Run.h"
#include "Process/Channel.h"
#include "Process/ChildProcess.h"
#include "Process/Console.h"
#include "llvm/Support/JSON.h"
#include <chrono>
#include <optional>

namespace biplanc {

/// A QEMU whose clock is its count of instructions, with its first serial port
/// copied to a Console.
class QemuProcess {
public:
  QemuProcess(const QemuMachine &Machine, Console &Line)
      : Machine(Machine), Line(Line) {}
  QemuProcess(const QemuProcess &) = delete;
  QemuProcess &operator=(const QemuProcess &) = delete;

  /// Leaves the board stopped at its reset, with \p Image in flash. \p Options
  /// are further ones for QEMU.
  llvm::Error start(const Board &Target, const Firmware &Image,
                    const RunRequest &Request,
                    llvm::ArrayRef<std::string> Options);

  GdbStub &debugger() { return Debugger; }

  /// Reach the devices' registers, which the debugger cannot write.
  /// @{
  uint32_t readDevice(uint32_t Address);
  void writeDevice(uint32_t Address, uint32_t Value);
  /// @}

  /// Only on the nRF51. With no level, the pin is let go.
  void drivePin(ChipPin Pin, std::optional<bool> High);

  /// QEMU passes the bytes to the UART as that makes room for them.
  void sendToSerial(llvm::StringRef Bytes) { Serial.send(Bytes); }
  bool serialHasBacklog() const;
  /// Copies to the console all that a stopped board has sent.
  void drainSerial();

  /// Whether the running board stops, or QEMU ends, within \p Time.
  bool stopsWithin(std::chrono::milliseconds Time);

  uint64_t instructionCount();
  /// The board's time that those have taken.
  uint64_t busyMs();

  /// What QEMU has printed.
  std::string messages() const;

private:
  llvm::Expected<std::vector<std::string>>
  prepareCommand(const Board &Target, const Firmware &Image,
                 const RunRequest &Request);
  bool copySerialUntilReadable(int Socket, std::chrono::milliseconds Time);

  llvm::json::Value askMonitor(llvm::StringRef Command);

  const QemuMachine &Machine;
  Console &Line;
  unsigned InstructionShift = 0;
  bool HasGreetedMonitor = false;
  Channel Serial, Gdb, Qtest, Monitor;
  GdbStub Debugger{Gdb};
  std::string LogFile;
  std::optional<ChildProcess> Child;
};

} // namespace biplanc

#endif
