//===- Parts.h - The simulated parts on a board's buses ---------*- C++ -*-===//

#ifndef BIPLANC_BENCH_PARTS_H
#define BIPLANC_BENCH_PARTS_H

#include "Bench/Bench.h"
#include <array>
#include <functional>

namespace biplanc {

/// Each part has 256 registers, as most sensors and small memories do. The
/// first byte written chooses one, and each further byte moves on to the next.
class I2CParts {
public:
  explicit I2CParts(const Bench &Wired);

  /// Takes the address with its bit for reading, and tells whether a part
  /// answers.
  bool begin(uint8_t AddressByte);
  void put(uint8_t Byte);
  uint8_t get();

private:
  struct Part {
    std::array<uint8_t, UINT8_MAX + 1> Registers = {};
    uint8_t Pointer = 0;
  };
  std::map<uint8_t, Part> Parts;
  Part *Addressed = nullptr;
  bool ExpectsPointer = false;
};

/// The parts as a controller in software sees them, an edge at a time. The one
/// on SPI is a shift register, which gives back the byte before.
class WiredParts {
public:
  using Driver = std::function<void(ChipPin, bool High)>;
  WiredParts(const Bench &Wired, const BusPins &Pins, Driver Drive);

  /// Tells of the board's side of a pin: high unless the board drives it low.
  void see(ChipPin Pin, bool High);

private:
  void onI2CClockRise();
  void onI2CClockFall();

  I2CParts OnI2C;
  const bool HasI2C, HasSPI;
  const BusPins Pins;
  Driver Drive;
  std::array<bool, UINT8_MAX + 1> Levels;

  enum class Phase : uint8_t { Idle, Address, Receiving, Sending };
  Phase Now = Phase::Idle;
  /// Of the byte's eight and the acknowledgement.
  unsigned ClockedBits = 0;
  uint8_t Received = 0, Sending = 0;
  bool WasAcknowledged = false, HoldsData = false;

  uint8_t Shifted = 0;
};

} // namespace biplanc

#endif
