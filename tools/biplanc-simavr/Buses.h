//===- Buses.h - An AVR's I2C and SPI controllers ---------------*- C++ -*-===//

#ifndef BIPLANC_SIMAVR_BUSES_H
#define BIPLANC_SIMAVR_BUSES_H

#include "I2C.h"
#include "SPI.h"

namespace biplanc {

/// An ATmega has them, on pins of their own.
class Buses {
public:
  Buses(Chip &Mcu, Pins &Outside, BenchLink &Bench);
  Buses(const Buses &) = delete;
  Buses &operator=(const Buses &) = delete;

private:
  std::optional<I2CController> I2C;
  std::optional<SPIController> SPI;
};

} // namespace biplanc

#endif
