//===- SoftwareWire.cpp - The wire to a console made in software ----------===//

#include "SoftwareWire.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace biplanc {

namespace {
/// The ATtiny85's, by their addresses in RAM.
enum Register : uint8_t {
  GPIOR1 = 0x32,
  PCMSK = 0x35,
  DDRB = 0x37,
  PORTB = 0x38,
  TCCR0B = 0x53,
};
} // namespace

static constexpr ChipPin FirstOfPortB = 8;

SoftwareWire::SoftwareWire(Chip &Mcu, Pins &Outside, unsigned TxBit,
                           unsigned RxBit, Console &Line, bool FlowControl)
    : Wire(FlowControl), Mcu(Mcu), Outside(Outside), Line(Line), TxBit(TxBit),
      RxBit(RxBit) {
  Mcu.watch(GPIOR1, [this](uint32_t) { followRate(); });
  Mcu.watch(PORTB, [this](uint32_t) {
    if (!IsSampling && CyclesPerBit && chipSendsLow()) {
      IsSampling = true;
      SampledCount = Sampled = 0;
      this->Mcu.schedule(CyclesPerBit / 2, Sampler);
    }
  });
  Mcu.watch(PCMSK, [this](uint32_t) {
    if (CyclesPerBit && !std::exchange(IsDriving, true))
      this->Mcu.after(CyclesPerBit, [this] { return driveBit(); });
  });
  // A reset loses the bytes that are on the wire, as it does those in the ring.
  Mcu.onReset([this] {
    this->Mcu.cancel(Sampler);
    IsSampling = IsStarved = false;
    if (std::exchange(Undriven, 0))
      this->Outside.hold(FirstOfPortB + this->RxBit, true);
  });
}

bool SoftwareWire::chipListens() const {
  return Mcu.core()->data[PCMSK] >> RxBit & 1;
}

bool SoftwareWire::chipSendsLow() const {
  const uint8_t *Registers = Mcu.core()->data;
  return (Registers[DDRB] & ~Registers[PORTB]) >> TxBit & 1;
}

bool SoftwareWire::holdsInput() const { return Undriven || !chipListens(); }

void SoftwareWire::followRate() {
  constexpr std::array<uint64_t, 8> CyclesPerTick = {0, 1, 8, 64, 256, 1024};
  const avr_t *Core = Mcu.core();
  uint64_t Cycles = Core->data[GPIOR1] * CyclesPerTick[Core->data[TCCR0B] & 7];
  if (Cycles && std::exchange(CyclesPerBit, Cycles) != Cycles)
    Mcu.trace("baud " + Twine(Core->frequency / Cycles));
}

/// Gives the cycles until the middle of the next bit, or 0 after the last.
uint64_t SoftwareWire::sampleBit() {
  Sampled |= !chipSendsLow() << SampledCount;
  bool HasStartBit = !(Sampled & 1);
  if (++SampledCount < BitsPerFrame && HasStartBit)
    return CyclesPerBit;

  IsSampling = false;
  uint8_t Byte = Sampled >> 1;
  if (Sampled >> (BitsPerFrame - 1)) {
    Mcu.trace("send " + Twine(unsigned(Byte)));
    Line.write(toStringRef(ArrayRef(Byte)));
  } else {
    Mcu.trace("framing-error");
  }
  return 0;
}

/// Gives the cycles until the next bit, or 0 if there will be none.
uint64_t SoftwareWire::driveBit() {
  if (!Undriven) {
    std::optional<uint8_t> Byte;
    if (chipListens() || !FlowControl)
      Byte = Line.read();
    if (!Byte)
      return Line.inputHasEnded() ? 0 : CyclesPerBit * BitsPerFrame;
    if (!chipListens())
      Mcu.trace("lose " + Twine(unsigned(*Byte)));
    Undriven = 1 << (BitsPerFrame - 1) | *Byte << 1;
    IsStarved = false;
  }
  Outside.hold(FirstOfPortB + RxBit, Undriven & 1);
  Undriven >>= 1;
  return CyclesPerBit;
}

} // namespace biplanc
