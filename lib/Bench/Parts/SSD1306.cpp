//===- SSD1306.cpp - An OLED of 128 by 64 pixels --------------------------===//

#include "Bench/I2C.h"
#include "Bench/Kinds.h"
#include "Bench/Parts/Drawing.h"

using namespace llvm;

namespace biplanc::bench {

static constexpr unsigned Width = 128, Height = 64, Pages = Height / 8;

namespace {
/// What a command can change, as it is after a reset.
struct Settings {
  enum Stepping : uint8_t { Horizontal, Vertical, InPage };
  uint8_t Steps = InPage;
  uint8_t Column = 0, FirstColumn = 0, LastColumn = Width - 1;
  uint8_t Page = 0, FirstPage = 0, LastPage = Pages - 1;
  uint8_t StartLine = 0, Offset = 0, Rows = Height;
  bool IsOn = false, HasPump = false, IsInverse = false, IsAllLit = false;
  bool FlipsColumns = false, FlipsRows = false;
};

class SSD1306 : public I2CTarget {
public:
  explicit SSD1306(const Placing &At) : I2CTarget(At) {
    reading("lit", [this] { return Screen.countLit(); });
    textReading("dots", [this] { return Screen.asText(); }).IsMinor = true;
  }

  Picture draw() const override { return Screen.drawSmall(); }

  bool begin(bool) override {
    Control.reset();
    return true;
  }
  bool put(uint8_t Byte) override;
  uint8_t get() override { return Set.IsOn ? 0 : 0x40; }

private:
  void powerUp() override;
  bool isLit(unsigned X, unsigned Y) const;
  void writeMemory(uint8_t Byte);
  void carryOut(uint8_t Command, ArrayRef<uint8_t> Arguments);

  Settings Set;
  std::array<std::array<uint8_t, Width>, Pages> Memory = {};
  /// It says what the next byte is, or all that follow.
  std::optional<uint8_t> Control;
  /// A command that is waiting for its arguments.
  std::vector<uint8_t> Pending;
  const Dots Screen = {Width, Height,
                       [this](unsigned X, unsigned Y) { return isLit(X, Y); }};
};
} // namespace

void SSD1306::powerUp() {
  Set = {};
  Pending.clear();
  // Its memory starts as snow.
  uint32_t Noise = 1;
  for (auto &Page : Memory)
    for (uint8_t &Byte : Page)
      Byte = (Noise = Noise * 1'664'525 + 1'013'904'223) >> 24;
}

/// The modules have the glass turned round, so both flips make it upright.
bool SSD1306::isLit(unsigned X, unsigned Y) const {
  if (!isConnected() || !Set.IsOn || !Set.HasPump || Y >= Set.Rows)
    return false;
  unsigned Line =
      ((Set.FlipsRows ? Y : Set.Rows - 1 - Y) + Set.StartLine + Set.Offset) %
      Height;
  bool Bit =
      Memory[Line / 8][Set.FlipsColumns ? X : Width - 1 - X] >> Line % 8 & 1;
  return Set.IsAllLit || Bit != Set.IsInverse;
}

/// Tells whether it has wrapped round.
static bool advance(uint8_t &Place, uint8_t First, uint8_t Last, uint8_t Size) {
  bool Wraps = Place == Last;
  Place = Wraps ? First : (Place + 1) % Size;
  return Wraps;
}

void SSD1306::writeMemory(uint8_t Byte) {
  Memory[Set.Page][Set.Column] = Byte;
  auto NextColumn = [&] {
    return advance(Set.Column, Set.FirstColumn, Set.LastColumn, Width);
  };
  auto NextPage = [&] {
    return advance(Set.Page, Set.FirstPage, Set.LastPage, Pages);
  };
  if (Set.Steps == Settings::Vertical) {
    if (NextPage())
      NextColumn();
  } else if (NextColumn() && Set.Steps == Settings::Horizontal) {
    NextPage();
  }
}

static size_t argumentsOf(uint8_t Command) {
  if (is_contained(
          {0x20, 0x23, 0x81, 0x8D, 0xA8, 0xD3, 0xD5, 0xD6, 0xD9, 0xDA, 0xDB},
          Command))
    return 1;
  if (is_contained({0x21, 0x22, 0xA3}, Command))
    return 2;
  if (Command == 0x29 || Command == 0x2A)
    return 5;
  return Command == 0x26 || Command == 0x27 ? 6 : 0;
}

/// Scrolling, contrast and the glass's timing are taken, and change nothing.
void SSD1306::carryOut(uint8_t Command, ArrayRef<uint8_t> Arguments) {
  auto IsEither = [&](uint8_t Even) { return (Command & ~1) == Even; };
  if (Command < 0x10) {
    Set.Column = (Set.Column & 0x70) | Command;
  } else if (Command < 0x20) {
    Set.Column = (Set.Column & 0x0F) | (Command & 7) << 4;
  } else if (Command == 0x20) {
    Set.Steps = Arguments[0] & 3;
  } else if (Command == 0x21) {
    Set.Column = Set.FirstColumn = Arguments[0] % Width;
    Set.LastColumn = Arguments[1] % Width;
  } else if (Command == 0x22) {
    Set.Page = Set.FirstPage = Arguments[0] % Pages;
    Set.LastPage = Arguments[1] % Pages;
  } else if (Command >> 6 == 1) {
    Set.StartLine = Command % Height;
  } else if (Command == 0x8D) {
    Set.HasPump = Arguments[0] & 4;
  } else if (IsEither(0xA0)) {
    Set.FlipsColumns = Command & 1;
  } else if (IsEither(0xA4)) {
    Set.IsAllLit = Command & 1;
  } else if (IsEither(0xA6)) {
    Set.IsInverse = Command & 1;
  } else if (Command == 0xA8) {
    Set.Rows = Arguments[0] % Height + 1;
  } else if (IsEither(0xAE)) {
    Set.IsOn = Command & 1;
    if (Set.IsOn && !Set.HasPump)
      complain("it is turned on before its charge pump, and stays dark; send "
               "0x8D, 0x14 first");
  } else if (Command >> 3 == 0xB0 >> 3) {
    Set.Page = Command % Pages;
  } else if (Command >> 4 == 0xC) {
    Set.FlipsRows = Command & 8;
  } else if (Command == 0xD3) {
    Set.Offset = Arguments[0] % Height;
  } else if (Arguments.empty() && !IsEither(0x2E) && Command != 0xE3) {
    complain("it has no command {0:X2}", Command);
  }
}

bool SSD1306::put(uint8_t Byte) {
  constexpr uint8_t ForOneByte = 0x80, ForMemory = 0x40;
  if (!Control) {
    if (Byte & ~(ForOneByte | ForMemory))
      complain("{0:X2} is no control byte; start commands with 0x00, and "
               "pixels with 0x40",
               Byte);
    Control = Byte;
    return true;
  }
  if (*Control & ForMemory) {
    writeMemory(Byte);
  } else if (Pending.push_back(Byte);
             Pending.size() > argumentsOf(Pending.front())) {
    carryOut(Pending.front(), ArrayRef(Pending).drop_front());
    Pending.clear();
  }
  if (*Control & ForOneByte)
    Control.reset();
  return true;
}

std::unique_ptr<Part> makeSSD1306(const Placing &At) {
  return std::make_unique<SSD1306>(At);
}

} // namespace biplanc::bench
