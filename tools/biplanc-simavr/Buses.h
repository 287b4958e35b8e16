//===- Buses.h - The bench's parts on an AVR's buses ------------*- C++ -*-===//

#ifndef BIPLANC_SIMAVR_BUSES_H
#define BIPLANC_SIMAVR_BUSES_H

#include "Bench/Parts.h"
#include "I2C.h"
#include "SPI.h"

namespace biplanc {

/// An ATmega has controllers, on pins of their own. An ATtiny drives the pins
/// of \p Wiring itself.
class Buses {
public:
  Buses(Chip &Mcu, Pins &Outside, const Bench &Wired, BusPins Wiring);
  Buses(const Buses &) = delete;
  Buses &operator=(const Buses &) = delete;

private:
  std::optional<I2CController> I2C;
  std::optional<SPIController> SPI;
  std::optional<WiredParts> Parts;
};

} // namespace biplanc

#endif
