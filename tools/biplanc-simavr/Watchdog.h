//===- Watchdog.h - An AVR's watchdog ---------------------------*- C++ -*-===//

#ifndef BIPLANC_SIMAVR_WATCHDOG_H
#define BIPLANC_SIMAVR_WATCHDOG_H

#include "Chip.h"
#include <avr_watchdog.h>

namespace biplanc {

/// Stands in for simavr's, whose reset would end the run's own timers, and
/// which interrupts only once.
class Watchdog {
public:
  explicit Watchdog(Chip &Mcu);
  Watchdog(const Watchdog &) = delete;
  Watchdog &operator=(const Watchdog &) = delete;

  /// Whether it will reset the chip unless the firmware does something.
  bool isArmed() const;
  /// Whether it is time for Chip::reset().
  bool hasFired() const { return HasFired; }
  /// From now on it never fires.
  void muzzle() { IsMuzzled = true; }

private:
  uint8_t &control() const { return Mcu.at(Device.wde.reg); }
  uint64_t period() const;
  void write(uint8_t Bits);
  void restart();
  void setTimeout();
  uint64_t timeOut();

  Chip &Mcu;
  avr_watchdog_t &Device;
  avr_int_vector_t Vector = {};
  /// How simavr tells of a `wdr`.
  struct Feeder {
    avr_io_t IO;
    Watchdog *Dog;
  } OnFeed = {{}, this};
  Chip::Timer Timeout = [this] { return timeOut(); };
  /// In cycles: when the count was 0, and the end of the time for changes.
  uint64_t Started = 0, UnlockedUntil = 0;
  bool HasFired = false, IsMuzzled = false;
};

} // namespace biplanc

#endif
