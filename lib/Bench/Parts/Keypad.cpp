//===- Keypad.cpp - A matrix of keys --------------------------------------===//

#include "Bench/Kinds.h"
#include "Bench/Parts/Contact.h"

using namespace llvm;

namespace biplanc::bench {

namespace {
class Keypad : public Part {
public:
  Keypad(const Placing &At, StringRef Legend);

private:
  static constexpr unsigned Rows = 4;

  void press(size_t Choice);
  void conduct();
  void powerUp() override { conduct(); }

  const StringRef Legend;
  /// The rows, and then the columns.
  std::vector<Lead *> Lines;
  Contact Switch;
  /// The key that is held, or was last.
  size_t Key = 0;
  bool IsHeld = false;
};
} // namespace

Keypad::Keypad(const Placing &At, StringRef Legend)
    : Part(At), Legend(Legend), Switch(Around.Timeline, [this] { conduct(); }) {
  for (unsigned Pin : At.Wiring)
    Lines.emplace_back(&output(Pin))->OnChange = [this] { conduct(); };
  Quantity &Held = textReading("key", [this] {
    return IsHeld ? this->Legend.substr(Key, 1).str() : "none";
  });
  Held.Set = [this](double Choice) { press(size_t(Choice)); };
  for (size_t Index : seq(Legend.size()))
    Held.Choices.push_back(Legend.substr(Index, 1));
  Held.Choices.emplace_back("none");
}

void Keypad::press(size_t Choice) {
  IsHeld = Choice < Legend.size();
  if (IsHeld)
    Key = Choice;
  Switch.press(IsHeld);
  conduct();
}

/// The key passes what the board drives on either of its lines to the other.
void Keypad::conduct() {
  size_t Columns = Lines.size() - Rows;
  Lead *Row = Lines[Key / Columns], *Column = Lines[Rows + Key % Columns];
  for (Lead *Own : Lines) {
    Lead *Far = Own == Row ? Column : Own == Column ? Row : nullptr;
    if (Far && Switch.isClosed() && isFirm(Far->boardSide()))
      Own->drive(Far->boardSide() == Drive::High);
    else
      Own->release();
  }
}

std::unique_ptr<Part> makeKeypad(const Placing &At) {
  return std::make_unique<Keypad>(At, "123A456B789C*0#D");
}

std::unique_ptr<Part> makeKeypad3x4(const Placing &At) {
  return std::make_unique<Keypad>(At, "123456789*0#");
}

} // namespace biplanc::bench
