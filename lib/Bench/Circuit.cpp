//===- Circuit.cpp - The wires round a board ------------------------------===//

#include "Bench/Circuit.h"
#include "Bench/Part.h"
#include "Bench/Waveforms.h"
#include "llvm/ADT/Sequence.h"

using namespace llvm;

namespace biplanc::bench {

Circuit::Circuit(const Board &Target) : Target(Target) {
  for (unsigned Pin : seq(Wires.size())) {
    Wires[Pin].OnChange = [this, Pin] { noteChange(Pin); };
    Wires[Pin].OnFight = [this, Pin](Part &One, const Part *Other,
                                     bool IsHigh) {
      One.complain("it drives pin {0} {1} while {2} drives it {3}",
                   labelOf(Pin), IsHigh ? "high" : "low",
                   Other ? "'" + Other->name() + "'" : "the board",
                   IsHigh ? "low" : "high");
    };
  }
}

std::string Circuit::labelOf(ChipPin Pin) const {
  if (Target.isHost())
    return std::to_string(Pin);
  return Target.labelOf(find(Target.Pins, Pin) - Target.Pins.begin());
}

void Circuit::setAnalog(uint8_t Channel, uint16_t Reading) {
  Effects.push_back({Effect::Analog, Channel, Reading});
}

void Circuit::noteChange(ChipPin Pin) {
  if (Record)
    Record->add(Timeline.now(), Pin, Wires[Pin].level());
  Drive Outside = Wires[Pin].outside();
  if (std::exchange(KnownToRunner[Pin], Outside) != Outside)
    Effects.push_back({Effect::Pin, Pin, to_underlying(Outside)});
}

} // namespace biplanc::bench
