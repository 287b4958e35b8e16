//===- ConsoleRate.cpp - The baud rates that a chip can make --------------===//
//
// This is the arithmetic of each console.c in the runtime, rounding included.
// test/Board/rates-agree.transcript holds the two together.
//
//===----------------------------------------------------------------------===//

#include "Board/ConsoleRate.h"
#include "llvm/Support/MathExtras.h"

using namespace llvm;

namespace biplanc {

namespace {
struct Setting {
  /// What the registers give, even where the divisor does not fit them.
  uint32_t Actual;
  /// `serial open` checks this, and start-up does not.
  bool IsAccepted;
};
} // namespace

/// Past 4%, the far end samples the last bit of a frame outside it.
static bool isNear(uint32_t Actual, uint32_t Wanted) {
  return AbsoluteDifference(Actual, Wanted) <= Wanted / 25;
}

static uint32_t divisorFor(uint32_t TwiceHz, uint32_t Baud) {
  return ((TwiceHz / Baud) + 1) / 2;
}

static Setting onATmega(uint32_t Hz, uint32_t Baud) {
  constexpr uint32_t MostDivisor = 4096;
  uint32_t Divisor = divisorFor(Hz / 4, Baud);
  bool SuitsUSBChip = Hz == 16'000'000 && Divisor == divisorFor(Hz / 4, 57600);
  uint32_t Slowing = Divisor > MostDivisor || SuitsUSBChip ? 2 : 1;
  uint32_t Register = ((Divisor / Slowing) - 1) % MostDivisor;
  return {Hz / 8 / Slowing / (Register + 1),
          Divisor && Divisor <= 2 * MostDivisor &&
              isNear(Hz / 8 / Divisor, Baud)};
}

/// The ticks of the ATtiny's timer in a bit.
static constexpr uint32_t FewestTicks = 48, MostTicks = 216;

static Setting onATtiny(uint32_t Hz, uint32_t Baud) {
  uint32_t Prescaler = divisorFor(2 * Hz / 8, Baud) > MostTicks ? 64 : 8;
  uint32_t Ticks = divisorFor(2 * Hz / Prescaler, Baud);
  if (Ticks < FewestTicks || Ticks > MostTicks)
    return {};
  return {Hz / Prescaler / Ticks, true};
}

static Setting onNRF51(uint32_t Baud) {
  if (Baud < 1200 || Baud > 1'000'000)
    return {};
  return {divideNearest(Baud * 1024, 15625U) * 15625 / 1024, true};
}

static Setting onRP2040(uint32_t Hz, uint32_t Baud) {
  uint32_t Divisor = divisorFor(8 * Hz, Baud);
  if (Divisor < 64 || Divisor / 64 >= UINT16_MAX)
    return {};
  return {4 * Hz / Divisor, true};
}

static Setting onSTM32(uint32_t BusHz, uint32_t Baud) {
  uint32_t Divisor = divisorFor(2 * BusHz, Baud);
  uint16_t Register = Divisor;
  if (Register < 16)
    return {};
  return {BusHz / Register, Register == Divisor};
}

static Setting settingFor(const Board &Target, uint32_t Baud) {
  StringRef Chip = Target.Chip;
  uint32_t Hz = Target.ClockHz;
  if (!Baud)
    return {};
  if (Chip.starts_with("atmega"))
    return onATmega(Hz, Baud);
  if (Chip.starts_with("attiny"))
    return onATtiny(Hz, Baud);
  if (Chip.starts_with("nrf51"))
    return onNRF51(Baud);
  if (Chip == "rp2040")
    return onRP2040(Hz, Baud);
  if (Chip.starts_with("stm32"))
    return onSTM32(Chip.starts_with("stm32f4") ? Hz / 2 : Hz, Baud);
  return {Baud, true};
}

bool ConsoleRate::isMet() const { return Actual && isNear(Actual, Wanted); }

ConsoleRate startingRate(const Board &Target) {
  uint32_t Baud = Target.isHost() ? 115200 : Target.ConsoleBaud;
  if (!StringRef(Target.Chip).starts_with("attiny") ||
      divisorFor(2 * Target.ClockHz / 8, Baud) >= FewestTicks)
    return {Baud, settingFor(Target, Baud).Actual};
  // On a slow clock, the fallback is this chip's default in place of 9600.
  constexpr uint32_t Fallback = 1200;
  return {Baud == 9600 ? Fallback : Baud,
          settingFor(Target, Fallback).IsAccepted ? Fallback : 0};
}

ConsoleRate rateOfSerialOpen(const Board &Target, uint32_t Baud) {
  Setting Made = settingFor(Target, Baud);
  return {Baud, Made.IsAccepted ? Made.Actual : 0};
}

uint32_t nearestUsualRate(const Board &Target, uint32_t Baud) {
  uint32_t Nearest = 0;
  for (uint32_t Usual : {300, 600, 1200, 2400, 4800, 9600, 19200, 38400, 57600,
                         115200, 230400, 250000, 500000, 1'000'000})
    if (rateOfSerialOpen(Target, Usual).isMet() &&
        (!Nearest ||
         AbsoluteDifference(Usual, Baud) < AbsoluteDifference(Nearest, Baud)))
      Nearest = Usual;
  return Nearest;
}

} // namespace biplanc
