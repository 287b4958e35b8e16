//===- Sleep.h - An AVR's sleep modes ---------------------------*- C++ -*-===//

#ifndef BIPLANC_SIMAVR_SLEEP_H
#define BIPLANC_SIMAVR_SLEEP_H

#include "Chip.h"
#include <avr_timer.h>

namespace biplanc {

/// Stops the clocks that a sleep mode does. simavr takes every sleep for idle.
class Sleep {
public:
  explicit Sleep(Chip &Mcu) : Mcu(Mcu) {}

  /// Whether the `sleep` instruction does anything.
  bool isEnabled() const;
  /// Whether it leaves every clock running.
  bool isIdle() const;
  void begin();
  void end() {
    if (Mcu.clocks() != Chip::Clocks::All)
      restartClocks();
  }

private:
  void restartClocks();

  Chip &Mcu;
  uint64_t Began = 0;
  std::vector<Chip::Alarm> Suspended;
  std::vector<avr_timer_t *> StoppedTimers;
};

} // namespace biplanc

#endif
