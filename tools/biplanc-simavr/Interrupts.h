//===- Interrupts.h - When an AVR's interrupts come -------------*- C++ -*-===//

#ifndef BIPLANC_SIMAVR_INTERRUPTS_H
#define BIPLANC_SIMAVR_INTERRUPTS_H

#include "Chip.h"
#include <avr_extint.h>

namespace biplanc {

/// Corrects the flags of the timers' and the pins' interrupts.
void correctFlags(Chip &Mcu);

/// Clears an interrupt's flag, and no longer has it wait.
void withdraw(avr_t &Core, avr_int_vector_t &Vector);

/// An interrupt that comes again and again for as long as something holds.
class LevelInterrupt {
public:
  LevelInterrupt(Chip &Mcu, avr_int_vector_t &Vector,
                 std::function<bool()> Holds);
  LevelInterrupt(const LevelInterrupt &) = delete;
  LevelInterrupt &operator=(const LevelInterrupt &) = delete;

  /// To be called when the condition or the mask may have changed.
  void update();

private:
  Chip &Mcu;
  avr_int_vector_t &Vector;
  std::function<bool()> Holds;
  bool IsRaised = false;
};

/// One of INT0 to INT7. simavr's goes on taking a low level for an interrupt
/// after an edge has been chosen, and knows nothing of sleep.
class ExternalInterrupt {
public:
  ExternalInterrupt(Chip &Mcu, avr_extint_t &Device, unsigned Number);

private:
  enum Sense : uint8_t { LowLevel, Change, Falling, Rising };
  Sense sense() const;
  bool seesEdgesWithNoClock() const;
  void see(bool High);

  Chip &Mcu;
  avr_extint_t &Device;
  const unsigned Number;
  /// Unknown while the pin has only floated.
  std::optional<bool> IsHigh;
  bool HasNotedMissedEdge = false;
  LevelInterrupt WhileLow;
};

std::list<ExternalInterrupt> takeExternalInterrupts(Chip &Mcu);

} // namespace biplanc

#endif
