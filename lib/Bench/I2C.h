//===- I2C.h - The I2C bus, and what the parts on it share ------*- C++ -*-===//

#ifndef BIPLANC_BENCH_I2C_H
#define BIPLANC_BENCH_I2C_H

#include "Bench/Part.h"

namespace biplanc::bench {

inline constexpr unsigned HighestI2CAddress = 0x7F;

/// A part on the bus, whose wiring starts with its address.
class I2CTarget : public Part {
public:
  /// It has been addressed. Each of these two tells whether it acknowledges.
  /// @{
  virtual bool begin(bool IsRead) = 0;
  virtual bool put(uint8_t Byte) = 0;
  /// @}
  virtual uint8_t get() = 0;
  /// At a stop, or a repeated start.
  virtual void end() {}

  bool drivesPins() const override { return true; }

protected:
  explicit I2CTarget(const Placing &At);
};

/// The first byte written chooses a register, and each further byte moves on.
class RegisterTarget : public I2CTarget {
public:
  bool begin(bool IsRead) override;
  bool put(uint8_t Byte) override;
  uint8_t get() override;

protected:
  using I2CTarget::I2CTarget;

  virtual uint8_t read(uint8_t Register) { return Registers[Register]; }
  virtual void write(uint8_t Register, uint8_t Byte) {
    Registers[Register] = Byte;
  }
  virtual uint8_t following(uint8_t Register) const { return Register + 1; }

  std::array<uint8_t, UINT8_MAX + 1> Registers = {};
  uint8_t Pointer = 0;
  bool ExpectsPointer = false;
};

/// Passes bytes to the part that is addressed. The host hands them over whole.
/// On a board they are taken off the wires, an edge at a time.
class I2CBus : public Part {
public:
  explicit I2CBus(Circuit &Around);

  /// Takes the address with its bit for reading.
  bool begin(uint8_t AddressByte);
  bool put(uint8_t Byte);
  uint8_t get();
  void end();

private:
  bool isAddressed() const { return Addressed && Addressed->isConnected(); }
  void onClockRise();
  void onClockFall();

  I2CTarget *Addressed = nullptr;
  Lead *Data = nullptr;

  enum class Phase : uint8_t { Idle, Address, Receiving, Sending };
  Phase Now = Phase::Idle;
  /// Of the byte's eight and the acknowledgement.
  unsigned ClockedBits = 0;
  uint8_t Received = 0, Sending = 0;
  bool WasAcknowledged = false;
};

} // namespace biplanc::bench

#endif
