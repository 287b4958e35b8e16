//===- QemuPins.h - The pins' changes, from QEMU's log ----------*- C++ -*-===//
//
// The log has no times, but it has a line for each of SysTick's periods. On an
// STM32 those that the firmware hears of are counted, since QEMU lets two pass
// in each sleep. Its ports are not emulated, and show only as ignored writes.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_EMULATE_QEMU_QEMUPINS_H
#define BIPLANC_EMULATE_QEMU_QEMUPINS_H

#include "Bench/Bench.h"
#include "Emulate/Qemu/QemuMachine.h"
#include "Process/Descriptor.h"

namespace biplanc {

class QemuPins {
public:
  QemuPins(const QemuMachine &Machine, bench::Bench &Wired)
      : Machine(Machine), Wired(Wired) {}

  /// Gives the options that have QEMU write its log to \p Path.
  llvm::Expected<std::vector<std::string>> open(llvm::StringRef Path);

  /// Tells the bench of what has been logged since the last call.
  void catchUp();

private:
  void readLine(llvm::StringRef Line);
  void writeSTM32Port(llvm::StringRef Line);
  void writeNRF51Port(uint32_t Offset, uint32_t Value);
  void tell(ChipPin Pin, bench::Drive How);

  const QemuMachine &Machine;
  bench::Bench &Wired;
  Descriptor Log;
  /// The start of a line that is not yet whole.
  std::string Unread;
  uint64_t BytesRead = 0, BytesDropped = 0;

  /// A new period takes effect as the last one ends, or when SysTick is
  /// started.
  uint64_t Cycles = 0, Period = 0, NextPeriod = 0;
  /// The nRF51's registers, with a bit for each pin.
  uint32_t Outputs = 0, Directions = 0;
  std::array<bench::Drive, 32> Pulls = {};
};

} // namespace biplanc

#endif
