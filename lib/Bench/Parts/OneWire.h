//===- OneWire.h - What every part on a 1-Wire bus does ---------*- C++ -*-===//

#ifndef BIPLANC_BENCH_PARTS_ONEWIRE_H
#define BIPLANC_BENCH_PARTS_ONEWIRE_H

#include "Bench/Part.h"

namespace biplanc::bench {

/// It keeps the slots' timing, and answers the commands that choose a part.
class OneWireTarget : public Part {
public:
  bool needsFineTime() const override { return true; }

protected:
  /// Parts on one wire are found in the order of their lines.
  OneWireTarget(const Placing &At, uint8_t Family);

  /// The byte that follows its being chosen.
  virtual void obey(uint8_t Command) = 0;

  /// Each says what the next slots are for, or else they are ignored.
  /// @{
  void send(llvm::ArrayRef<uint8_t> Bytes);
  void receive(const std::function<void(uint8_t)> &Take);
  /// Every slot from now on reads as this says.
  void reportIn(std::function<bool()> Status);
  /// @}

  void powerUp() override;

  static uint8_t checksum(llvm::ArrayRef<uint8_t> Bytes);

private:
  /// One slot: the bit that the part sends, and what it does with the board's.
  struct Slot {
    bool Sent = true;
    std::function<void(bool)> Take = {};
  };

  void beginSlot();
  void endSlot(Time Low);
  void reset();
  void choose(uint8_t Command);
  /// Drops out at the first bit of the board's that is not the code's.
  void match(bool Searches);
  void awaitCommand();

  Lead &Data;
  std::array<uint8_t, 8> Code = {};
  std::deque<Slot> Slots;
  std::function<bool()> Report;
  Time Fell = -1h, ResetAt = -1h;
  bool IsPulled = false;
};

} // namespace biplanc::bench

#endif
