//===- Knob.cpp - A potentiometer across the supply -----------------------===//

#include "Bench/Kinds.h"

namespace biplanc::bench {

namespace {
class Knob : public Part {
public:
  explicit Knob(const Placing &At)
      : Part(At),
        Channel(Around.Target.analogChannel(At.Wiring[0]).value_or(0)) {
    Around.HasAnalog = true;
    Quantity &Turned = control("value", Value, 0, HighestReading);
    Turned.IsWhole = true;
    whenSet(Turned, [this] { follow(); });
  }

private:
  void follow() {
    auto Reading = uint16_t(isConnected() ? Value : 0);
    Around.setAnalog(Channel, Reading);
    for (unsigned Number : Around.Target.AnalogPins)
      if (std::optional<ChipPin> Pin = Around.Target.chipPin(Number);
          Pin && Around.Target.analogChannel(Number) == Channel)
        Around.wire(*Pin).set(Reading > HighestReading / 2);
  }
  void powerUp() override { follow(); }
  void powerDown() override { follow(); }

  const uint8_t Channel;
  double Value = 0;
};
} // namespace

std::unique_ptr<Part> makeKnob(const Placing &At) {
  return std::make_unique<Knob>(At);
}

} // namespace biplanc::bench
