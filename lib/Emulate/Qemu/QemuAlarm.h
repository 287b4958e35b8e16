//===- QemuAlarm.h - Stopping QEMU at a time of the board's -----*- C++ -*-===//
//
// QEMU has no way to ask for that. So the processor gets a copy of the vector
// table, in which a timer's slot leads to a few instructions of ours. When the
// time has come they read a watched register, as the runtime's marks do.
//
// That interrupt can be held back, and a program may then wait for a pin. So on
// the nRF51 its reads of the port become faults, which nothing holds back, and
// the handler of those looks at the timer too.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_EMULATE_QEMU_QEMUALARM_H
#define BIPLANC_EMULATE_QEMU_QEMUALARM_H

#include "Emulate/Qemu/QemuProcess.h"

namespace biplanc {

class QemuAlarm {
public:
  QemuAlarm(QemuProcess &Qemu, const QemuMachine &Machine)
      : Qemu(Qemu), Machine(Machine) {}

  /// Before QEMU loads \p Image, for an alarm that will be installed.
  static void trapPortReads(Firmware &Image);

  /// Before the board runs. No time later than \p LatestMs will be asked for.
  llvm::Error install(const Board &Target, const Firmware &Image,
                      uint64_t LatestMs);
  /// Has the nRF51 stop at every read of the port that has been trapped.
  void stopAtPortReads() { StopsAtPortReads = true; }

  /// An STM32's rings at a whole millisecond, or at the start of a sleep that
  /// lasts past that.
  void ringAt(uint64_t Us);
  bool isPast(uint64_t Us);
  /// Whether a stop at \p Address is this alarm's.
  bool ringsAt(uint32_t Address) const;
  /// After each such stop, to be ready for the next.
  void noteStop();

  /// Only on the nRF51.
  /// @{
  bool hasRung();
  uint64_t elapsedUs();
  /// @}

private:
  uint64_t ticksIn(uint64_t Us) const;
  uint64_t capture();
  uint32_t codeAddress() const;
  void prepareNRF51(const Firmware &Image, uint64_t LatestMs);
  void prepareSTM32(const Firmware &Image);
  void writeCode(llvm::ArrayRef<uint16_t> Code,
                 llvm::ArrayRef<uint32_t> Constants);

  QemuProcess &Qemu;
  const QemuMachine &Machine;
  uint64_t TimerHz = 0;
  /// An STM32's time at its last stop, and that of its next.
  int64_t CountedMs = 0, AwaitedMs = 0;
  bool IsStarted = false, StopsAtPortReads = false;
};

} // namespace biplanc

#endif
