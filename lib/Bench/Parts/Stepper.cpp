//===- Stepper.cpp - A 28BYJ-48 motor behind a ULN2003 --------------------===//

#include "Bench/Kinds.h"

using namespace llvm;

namespace biplanc::bench {

/// The coils that are on, for each half step forward.
static constexpr std::array<unsigned, 8> Phases = {1, 3, 2, 6, 4, 12, 8, 9};
/// It does not feel what lasts less, as while the pins are written in turn.
static constexpr Time Inertia = 200us;
static constexpr Time ShortestHalfStep = 450us;

namespace {
class Stepper : public Part {
public:
  explicit Stepper(const Placing &At)
      : Part(At), Settling(Around.Timeline, [this] { pull(); }) {
    reading("position", [this] { return double(HalfSteps) / 2; });
    reading("powered", [this] { return coils() != 0; });
    for (unsigned Pin : At.Wiring)
      Inputs.emplace_back(&input(Pin))->OnEdge = [this](bool) {
        if (!std::exchange(IsSettling, true))
          Settling.start(Inertia);
      };
  }

private:
  unsigned coils() const;
  void pull();

  std::vector<Lead *> Inputs;
  Timer Settling;
  bool IsSettling = false;
  /// Which of Phases the rotor stands at, once a coil has pulled it.
  std::optional<int> Phase;
  int64_t HalfSteps = 0;
  Time Moved = -1h;
};
} // namespace

unsigned Stepper::coils() const {
  unsigned Bits = 0;
  for (auto [Bit, In] : enumerate(Inputs))
    Bits |= (isConnected() && In->isHigh()) << Bit;
  return Bits;
}

void Stepper::pull() {
  IsSettling = false;
  if (!coils())
    return;
  const auto *Found = find(Phases, coils());
  if (Found == Phases.end())
    return complain("coils that pull opposite ways are on together; are two of "
                    "its wires swapped?");
  int To = int(Found - Phases.begin());
  int Move = SignExtend32<3>(To - Phase.value_or(To));
  Time Gap = now() - Moved;
  if (std::abs(Move) > 2)
    complain(
        "the coils have jumped by more than a step, so it loses its place");
  else if (Gap < std::abs(Move) * ShortestHalfStep)
    complain(
        "a step has come {0} after the last, and it stalls above 1000 a second",
        describe(Gap));
  else
    HalfSteps += Move;
  Phase = To;
  Moved = Move ? now() : Moved;
}

std::unique_ptr<Part> makeStepper(const Placing &At) {
  return std::make_unique<Stepper>(At);
}

} // namespace biplanc::bench
