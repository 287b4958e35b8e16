//===- SPI.cpp - An ATmega's SPI controller -------------------------------===//

#include "SPI.h"

using namespace llvm;

namespace biplanc {

namespace {
enum ControlBit : uint8_t {
  SPR = 3,
  CPHA = 4,
  CPOL = 8,
  MSTR = 16,
  DORD = 32,
  SPE = 64
};
enum StatusBit : uint8_t { SPI2X = 1, WCOL = 64, SPIF = 128 };
} // namespace

SPIController::SPIController(Chip &Mcu, Pins &Outside, BenchLink &Bench,
                             const BusPins &Wiring, ChipPin Select)
    : Mcu(Mcu), Outside(Outside), Bench(Bench),
      Device(*Mcu.find<avr_spi_t>("spi")), Wiring(Wiring), Select(Select) {
  Mcu.takeWrites(Device.r_spcr, [this](uint32_t Bits) {
    control() = Bits;
    takePins();
  });
  Mcu.takeWrites(Device.r_spsr, [this](uint32_t Bits) {
    status() = (status() & ~SPI2X) | (Bits & SPI2X);
  });
  Mcu.takeReads(Device.r_spsr, [this] {
    SeenFlags = status() & (SPIF | WCOL);
    return status();
  });
  Mcu.takeWrites(Device.r_spdr, [this](uint32_t Byte) {
    touchData();
    beginByte(Byte);
  });
  Mcu.takeReads(Device.r_spdr, [this] {
    touchData();
    return Received;
  });
  Mcu.onReset([this] { takePins(); });
}

bool SPIController::isInControl() const {
  return (control() & SPE) && (control() & MSTR);
}

uint64_t SPIController::cyclesPerEdge() const {
  constexpr std::array<uint64_t, 4> AtSingleSpeed = {2, 8, 32, 64};
  return AtSingleSpeed[control() & SPR] >> (status() & SPI2X);
}

uint8_t SPIController::maskOfBit() const {
  return control() & DORD ? 1 << Edges / 2 : 0x80 >> Edges / 2;
}

void SPIController::drive(ChipPin Pin, bool High) {
  Outside.own(Pin, High ? Pins::Owned::HighIfOutput : Pins::Owned::LowIfOutput);
}

void SPIController::takePins() {
  if (isInControl()) {
    drive(Wiring.SCK, bool(control() & CPOL) != (IsBusy && Edges % 2));
    drive(Wiring.MOSI, DataIsHigh);
    Outside.own(Wiring.MISO, Pins::Owned::AsInput);
    return;
  }
  IsBusy = false;
  Mcu.cancel(Ticker);
  // Another controller would drive these two.
  for (ChipPin Pin : {Wiring.SCK, Wiring.MOSI})
    Outside.own(Pin, control() & SPE ? Pins::Owned::AsInput : Pins::Owned::No);
  Outside.own(Wiring.MISO, Pins::Owned::No);
}

void SPIController::touchData() {
  if (SeenFlags & SPIF)
    withdraw(*Mcu.core(), Device.spi);
  status() &= ~std::exchange(SeenFlags, 0);
}

void SPIController::beginByte(uint8_t Byte) {
  if (IsBusy) {
    status() |= WCOL;
    return;
  }
  // The chip takes that for another controller, and gives way.
  if (isInControl() && Outside.isLowInput(Select)) {
    control() &= ~MSTR;
    takePins();
    avr_raise_interrupt(Mcu.core(), &Device.spi);
  }
  if (!isInControl())
    return;
  IsBusy = true;
  Sending = Byte;
  Edges = Receiving = 0;
  Bench.beginSPIByte((control() & (CPOL | CPHA)) / CPHA);
  if (!(control() & CPHA))
    setUpBit();
  Mcu.scheduleClocked(cyclesPerEdge(), Ticker);
}

void SPIController::setUpBit() {
  DataIsHigh = Sending & maskOfBit();
  drive(Wiring.MOSI, DataIsHigh);
}

uint64_t SPIController::tick() {
  constexpr unsigned EdgesPerByte = 16;
  bool IsLeading = Edges % 2 == 0;
  bool Samples = IsLeading != bool(control() & CPHA);
  drive(Wiring.SCK, IsLeading != bool(control() & CPOL));
  if (Samples && Outside.isHigh(Wiring.MISO))
    Receiving |= maskOfBit();
  if (++Edges < EdgesPerByte) {
    if (!Samples)
      setUpBit();
    return cyclesPerEdge();
  }
  IsBusy = false;
  Received = Receiving;
  avr_raise_interrupt(Mcu.core(), &Device.spi);
  return 0;
}

} // namespace biplanc
