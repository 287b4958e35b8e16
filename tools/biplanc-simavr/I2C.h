//===- I2C.h - An ATmega's I2C controller -----------------------*- C++ -*-===//

#ifndef BIPLANC_SIMAVR_I2C_H
#define BIPLANC_SIMAVR_I2C_H

#include "BenchLink.h"
#include "Interrupts.h"
#include <deque>

namespace biplanc {

/// Stands in for simavr's controller, which leaves the pins alone and whose
/// codes and flags are not the chip's. It is never a part that others address.
class I2CController {
public:
  I2CController(Chip &Mcu, Pins &Outside, BenchLink &Bench,
                const BusPins &Wiring);

private:
  /// Each takes a quarter of a bit. One that waits takes several.
  enum class Move : uint8_t {
    Rest,
    AwaitFreeBus,
    LowerData,
    RaiseData,
    LowerClock,
    /// And waits for a part that holds it low.
    RaiseClock,
    Sample,
    /// Samples a line that is left to a part.
    Listen,
    /// A line that should be high and is not has another controller on it.
    Arbitrate,
    EndStop,
  };
  /// What the next byte is.
  enum class Phase : uint8_t { Idle, Address, Sending, Receiving };

  uint64_t cyclesPerBit() const;
  void writeControl(uint8_t Bits);
  void turnOff();
  void planStart();
  void planStop();
  void planBit(bool High, Move Check);
  void planByte();
  void setLine(ChipPin Pin, bool High);
  bool make(Move Next);
  uint64_t tick();
  uint8_t endByte();
  void report(uint8_t Status);

  Chip &Mcu;
  Pins &Outside;
  BenchLink &Bench;
  const ChipPin SDA, SCL;
  LevelInterrupt Done;
  Chip::ClockedTimer Ticker = {Mcu, [this] { return tick(); }};
  std::deque<Move> Moves;
  unsigned Quarter = 0;
  Phase Now = Phase::Idle;
  /// The code of the start that is being made, if one is.
  std::optional<uint8_t> StartStatus;
  /// A byte's eight bits as they were on the line, then its acknowledgement.
  uint16_t Sampled = 0;
};

} // namespace biplanc

#endif
