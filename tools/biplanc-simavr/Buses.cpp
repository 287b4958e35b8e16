//===- Buses.cpp - The bench's parts on an AVR's buses --------------------===//

#include "Buses.h"

using namespace llvm;

namespace biplanc {

static constexpr ChipPin PortB = 8, PortC = 16, PortD = 24;
static constexpr BusPins OfATmega328P = {PortC + 4, PortC + 5, PortB + 5,
                                         PortB + 3, PortB + 4};
static constexpr BusPins OfATmega2560 = {PortD + 1, PortD, PortB + 1, PortB + 2,
                                         PortB + 3};

Buses::Buses(Chip &Mcu, Pins &Outside, const Bench &Wired, BusPins Wiring) {
  if (Mcu.find<void>("spi") && Mcu.find<void>("twi")) {
    Wiring = Mcu.isLarge() ? OfATmega2560 : OfATmega328P;
    I2C.emplace(Mcu, Outside, Wiring);
    SPI.emplace(Mcu, Outside, Wiring, Mcu.isLarge() ? PortB : PortB + 2,
                Wired.HasSPIPart);
    Wiring.SCK = Wiring.MOSI = Wiring.MISO = NoPin;
  }
  if (!Wired.hasParts())
    return;
  WiredParts &OnPins =
      Parts.emplace(Wired, Wiring, [&Outside](ChipPin Pin, bool High) {
        Outside.holdForPart(Pin, High);
      });
  Outside.onChange(
      [&OnPins](ChipPin Pin, bool High) { OnPins.see(Pin, High); });
}

} // namespace biplanc
