//===- LCD.cpp - A character LCD behind a PCF8574 -------------------------===//

#include "Bench/I2C.h"
#include "Bench/Kinds.h"
#include "Bench/Parts/Drawing.h"
#include "Bench/Parts/HD44780.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace biplanc::bench {

namespace {
class LCD : public I2CTarget {
public:
  LCD(const Placing &At, unsigned Columns, unsigned Rows)
      : I2CTarget(At), Columns(Columns), Rows(Rows) {
    textReading("text", [this] { return join(rows(), "\n"); });
    reading("backlight",
            [this] { return isConnected() && (Port & Backlight); });
  }

  Picture draw() const override { return frame(rows(), Columns); }

  bool begin(bool) override { return true; }
  bool put(uint8_t Byte) override;
  uint8_t get() override;

private:
  /// The port's lower bits. Its upper four are the data.
  enum Line : uint8_t { RS = 1, RW = 2, E = 4, Backlight = 8 };

  void powerUp() override {
    Port = UINT8_MAX;
    Controller.emplace(*this, now());
  }
  void powerDown() override { Controller.reset(); }
  Picture rows() const;

  const unsigned Columns, Rows;
  uint8_t Port = UINT8_MAX;
  std::optional<HD44780> Controller;
};
} // namespace

Picture LCD::rows() const {
  Picture All(Rows, std::string(Columns, ' '));
  for (unsigned Row = 0; Controller && Row < Rows; ++Row)
    All[Row] = Controller->rowText(Row, Columns);
  return All;
}

bool LCD::put(uint8_t Byte) {
  uint8_t Before = std::exchange(Port, Byte);
  if (Controller && Before & ~Byte & E)
    Controller->strobe(Before & RS, Before & RW, Before >> 4, now());
  return true;
}

/// A pin of the port that is high is only pulled up.
uint8_t LCD::get() {
  if (!Controller || !(Port & RW) || !(Port & E))
    return Port;
  return Port & (Controller->peek(Port & RS, now()) << 4 | 0xF);
}

std::unique_ptr<Part> makeLCD1602(const Placing &At) {
  return std::make_unique<LCD>(At, 16, 2);
}

std::unique_ptr<Part> makeLCD2004(const Placing &At) {
  return std::make_unique<LCD>(At, 20, 4);
}

} // namespace biplanc::bench
