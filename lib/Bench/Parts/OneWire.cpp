//===- OneWire.cpp - What every part on a 1-Wire bus does -----------------===//

#include "Bench/Parts/OneWire.h"
#include "llvm/ADT/Sequence.h"

using namespace llvm;

namespace biplanc::bench {

static constexpr Time LongestOne = 15us, ShortestSlot = 60us,
                      LongestZero = 120us;
static constexpr Time ShortestReset = 480us;
/// A part may let a 0 go at 15 us. This is the data sheet's typical time.
static constexpr Time ZeroIsHeld = 30us;

namespace {
enum ROMCommand : uint8_t {
  ReadROM = 0x33,
  MatchROM = 0x55,
  SkipROM = 0xCC,
  SearchAlarms = 0xEC,
  SearchROM = 0xF0,
};
} // namespace

uint8_t OneWireTarget::checksum(ArrayRef<uint8_t> Bytes) {
  // x^8 + x^5 + x^4 + 1, with the lowest bit first.
  constexpr uint8_t Polynomial = 0x8C;
  uint8_t Sum = 0;
  for (unsigned Bit : seq(8 * Bytes.size()))
    Sum = Sum >> 1 ^ ((Sum ^ Bytes[Bit / 8] >> Bit % 8) & 1 ? Polynomial : 0);
  return Sum;
}

OneWireTarget::OneWireTarget(const Placing &At, uint8_t Family)
    : Part(At), Data(output(At.Wiring[0], Drive::PullUp)) {
  // A search goes from the lowest bit.
  Code = {Family, reverseBits(uint8_t(At.Position)), 0x1B, 0x5E, 0xA7, 0x03, 0};
  Code.back() = checksum(ArrayRef(Code).drop_back());
  // The other parts' pulses are no slots, so only the board's side counts.
  Data.OnChange = [this] {
    if (std::exchange(IsPulled, Data.boardSide() == Drive::Low) != IsPulled)
      IsPulled ? beginSlot() : endSlot(now() - Fell);
  };
}

void OneWireTarget::powerUp() {
  Slots.clear();
  Report = nullptr;
  IsPulled = false;
}

void OneWireTarget::beginSlot() {
  if (!Slots.empty() && now() - ResetAt < ShortestReset)
    complain("a slot begins {0} after the reset, and has to wait {1}",
             describe(now() - ResetAt), describe(ShortestReset));
  else if (!Slots.empty() && now() - Fell < ShortestSlot)
    complain("a slot has lasted {0}, and needs {1}", describe(now() - Fell),
             describe(ShortestSlot));
  Fell = now();
  if (Slots.empty() ? Report && !Report() : !Slots.front().Sent) {
    Data.sink(true);
    after(ZeroIsHeld, [this] { Data.release(); });
  }
}

void OneWireTarget::endSlot(Time Low) {
  if (Low >= ShortestReset)
    return reset();
  if (Slots.empty())
    return;
  if (Low > LongestZero || (Low > LongestOne && Low < ShortestSlot))
    complain("the line was low for {0}; a 1 is under 15 us, a 0 from 60 to "
             "120, and a reset 480 or more",
             describe(Low));
  Slot Ended = std::move(Slots.front());
  Slots.pop_front();
  if (Ended.Take)
    Ended.Take(Low < ZeroIsHeld);
}

void OneWireTarget::reset() {
  OneWireTarget::powerUp();
  ResetAt = now();
  play(Data, 30us, Time(120us));
  receive([this](uint8_t Command) { choose(Command); });
}

void OneWireTarget::send(ArrayRef<uint8_t> Bytes) {
  for (unsigned Bit : seq(8 * Bytes.size()))
    Slots.push_back({bool(Bytes[Bit / 8] >> Bit % 8 & 1)});
}

void OneWireTarget::receive(const std::function<void(uint8_t)> &Take) {
  auto Byte = std::make_shared<uint8_t>();
  for (unsigned Bit : seq(8U))
    Slots.push_back({.Take = [=](bool IsOne) {
      *Byte |= IsOne << Bit;
      if (Bit == 7)
        Take(*Byte);
    }});
}

void OneWireTarget::reportIn(std::function<bool()> Status) {
  Report = std::move(Status);
}

void OneWireTarget::awaitCommand() {
  receive([this](uint8_t Command) { obey(Command); });
}

void OneWireTarget::match(bool Searches) {
  for (unsigned Bit : seq(8 * Code.size())) {
    bool Own = Code[Bit / 8] >> Bit % 8 & 1;
    if (Searches)
      Slots.insert(Slots.end(), {{Own}, {!Own}});
    Slots.push_back({.Take = [this, Own](bool Chosen) {
      if (Chosen != Own)
        Slots.clear();
    }});
  }
  awaitCommand();
}

void OneWireTarget::choose(uint8_t Command) {
  if (Command == ReadROM)
    send(Code);
  if (Command == ReadROM || Command == SkipROM)
    awaitCommand();
  else if (Command == MatchROM || Command == SearchROM)
    match(Command == SearchROM);
  else if (Command != SearchAlarms)
    complain("{0:X2} follows a reset, and is no command that chooses a part",
             Command);
}

} // namespace biplanc::bench
