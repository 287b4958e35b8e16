//===- SPI.h - An ATmega's SPI controller -----------------------*- C++ -*-===//

#ifndef BIPLANC_SIMAVR_SPI_H
#define BIPLANC_SIMAVR_SPI_H

#include "BenchLink.h"
#include "Interrupts.h"
#include <avr_spi.h>

namespace biplanc {

/// Stands in for simavr's controller, which leaves the pins alone and takes
/// 100 us for any byte.
class SPIController {
public:
  SPIController(Chip &Mcu, Pins &Outside, BenchLink &Bench,
                const BusPins &Wiring, ChipPin Select);
  SPIController(const SPIController &) = delete;
  SPIController &operator=(const SPIController &) = delete;

private:
  uint8_t &control() const { return Mcu.at(Device.r_spcr); }
  uint8_t &status() const { return Mcu.at(Device.r_spsr); }
  bool isInControl() const;
  uint64_t cyclesPerEdge() const;
  uint8_t maskOfBit() const;
  void drive(ChipPin Pin, bool High);
  void takePins();
  void touchData();
  void beginByte(uint8_t Byte);
  void setUpBit();
  uint64_t tick();

  Chip &Mcu;
  Pins &Outside;
  BenchLink &Bench;
  avr_spi_t &Device;
  const BusPins Wiring;
  const ChipPin Select;
  Chip::ClockedTimer Ticker = {Mcu, [this] { return tick(); }};
  bool IsBusy = false, DataIsHigh = false;
  /// Of the byte's 16.
  unsigned Edges = 0;
  uint8_t Sending = 0, Receiving = 0, Received = 0;
  /// The flags that the firmware has read, which an access to the data clears.
  uint8_t SeenFlags = 0;
};

} // namespace biplanc

#endif
