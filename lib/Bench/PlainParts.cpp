//===- PlainParts.cpp - The parts of --i2c and --spi ----------------------===//

#include "Bench/PlainParts.h"

namespace biplanc::bench {

ShiftRegister::ShiftRegister(Circuit &Around) : Part({Around, "spi"}) {
  if (Around.Target.isHost())
    return;
  const BusPins &Pins = Around.Target.Buses;
  Lead &In = input(Pins.MOSI), &SCK = input(Pins.SCK);
  Out = &output(Pins.MISO);
  // The clock counts as high until the board drives it, so that opening the bus
  // in mode 3 shifts nothing in.
  SCK.OnChange = [this, &In, &SCK, WasLow = false]() mutable {
    if (std::exchange(WasLow, SCK.isLow()) == SCK.isLow())
      return;
    if (WasLow == SamplesOnRise)
      Out->drive(Shifted & 0x80);
    else
      Shifted = Shifted << 1 | !In.isLow();
  };
}

void ShiftRegister::powerUp() {
  if (Out)
    Out->drive(false);
}

void ShiftRegister::expectByte(uint8_t Mode) {
  SamplesOnRise = Mode == 0 || Mode == 3;
  if (!std::exchange(WasTold, true))
    Shifted = 0;
  Out->drive(Shifted & 0x80);
}

} // namespace biplanc::bench
