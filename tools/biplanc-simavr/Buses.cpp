//===- Buses.cpp - An AVR's I2C and SPI controllers -----------------------===//

#include "Buses.h"

using namespace llvm;

namespace biplanc {

static constexpr ChipPin PortB = 8, PortC = 16, PortD = 24;
static constexpr BusPins OfATmega328P = {PortC + 4, PortC + 5, PortB + 5,
                                         PortB + 3, PortB + 4};
static constexpr BusPins OfATmega2560 = {PortD + 1, PortD, PortB + 1, PortB + 2,
                                         PortB + 3};

Buses::Buses(Chip &Mcu, Pins &Outside, BenchLink &Bench) {
  if (!Mcu.find<void>("spi") || !Mcu.find<void>("twi"))
    return;
  const BusPins &Wiring = Mcu.isLarge() ? OfATmega2560 : OfATmega328P;
  I2C.emplace(Mcu, Outside, Bench, Wiring);
  SPI.emplace(Mcu, Outside, Bench, Wiring, Mcu.isLarge() ? PortB : PortB + 2);
}

} // namespace biplanc
