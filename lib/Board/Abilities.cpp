//===- Abilities.cpp - What each chip's runtime can do --------------------===//

#include "Board/Abilities.h"
#include "llvm/ADT/STLExtras.h"
#include <array>

using namespace llvm;

namespace biplanc {

bool isAble(const Board &Target, Ability Wanted) {
  // Below this a WS2812's shortest pulse is less than three cycles.
  constexpr uint32_t SlowestForPixels = 7'300'000;
  if (Target.isHost())
    return true;
  bool IsAVR = Target.Arch == Architecture::AVR;
  bool IsRP2040 = Target.Chip == "rp2040", IsNRF51 = Target.Chip == "nrf51822";
  switch (Wanted) {
  case Ability::PullDown:
    return !IsAVR;
  case Ability::InternalReference:
    return IsAVR || IsNRF51;
  case Ability::ExternalReference:
    return IsAVR;
  case Ability::Pixels:
    return Target.ClockHz >= SlowestForPixels;
  case Ability::StoppingWatchdog:
    return IsAVR || IsRP2040;
  }
  llvm_unreachable("every ability has a case");
}

ArrayRef<uint8_t> pulseTimers(const Board &Target) {
  static constexpr std::array<uint8_t, 2> OfATmega = {2, 0};
  if (Target.Arch != Architecture::AVR)
    return {};
  return ArrayRef(OfATmega).drop_front(Target.Chip == "attiny85");
}

bool consoleTakesTimer(const Board &Target) {
  return Target.Chip == "attiny85";
}

ChipPin sharedReferencePin(const Board &Target) {
  constexpr ChipPin PB0 = 8;
  return Target.Chip == "attiny85" ? PB0 : NoPin;
}

void preferLinesThatWake(PinUnits &Lines, const Board &Target,
                         bool ReadsConsole) {
  constexpr uint8_t FirstChangeLine = 8;
  if (Target.Chip != "atmega328p" &&
      (Target.Chip != "attiny85" || ReadsConsole))
    return;
  // On these chips, such a line has the chip's number of its pin.
  for (auto [Line, Pin] : zip(Lines.OfPin, Target.Pins))
    if (Line < FirstChangeLine)
      Line = Pin;
}

} // namespace biplanc
