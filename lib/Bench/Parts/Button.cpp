//===- Button.cpp - A push button to ground -------------------------------===//

#include "Bench/Kinds.h"
#include "Bench/Parts/Contact.h"

namespace biplanc::bench {

namespace {
class Button : public Part {
public:
  explicit Button(const Placing &At)
      : Part(At), Out(output(At.Wiring[0])),
        Switch(Around.Timeline, [this] { follow(); }) {
    whenSet(control("pressed", IsPressed), [this] { Switch.press(IsPressed); });
  }

private:
  void follow() { Out.sink(Switch.isClosed()); }
  void powerUp() override { follow(); }

  Lead &Out;
  Contact Switch;
  bool IsPressed = false;
};
} // namespace

std::unique_ptr<Part> makeButton(const Placing &At) {
  return std::make_unique<Button>(At);
}

} // namespace biplanc::bench
