//===- PlainParts.h - The parts of --i2c and --spi --------------*- C++ -*-===//

#ifndef BIPLANC_BENCH_PLAINPARTS_H
#define BIPLANC_BENCH_PLAINPARTS_H

#include "Bench/I2C.h"

namespace biplanc::bench {

/// 256 registers, as most sensors and small memories have.
class PlainRegisters : public RegisterTarget {
public:
  PlainRegisters(const Placing &At, llvm::ArrayRef<uint8_t> First)
      : RegisterTarget(At) {
    std::ranges::copy(First, Registers.begin());
  }
};

/// Gives back the byte before. As most parts do, it samples on the rising edge,
/// which suits modes 0 and 3.
class ShiftRegister : public Part {
public:
  explicit ShiftRegister(Circuit &Around);

  /// On the host, which has no wires for the bus.
  uint8_t exchange(uint8_t Byte) { return std::exchange(Shifted, Byte); }

  /// A controller that says this before each byte is answered in any mode.
  void expectByte(uint8_t Mode);

private:
  void powerUp() override;

  Lead *Out = nullptr;
  uint8_t Shifted = 0;
  bool SamplesOnRise = true, WasTold = false;
};

} // namespace biplanc::bench

#endif
