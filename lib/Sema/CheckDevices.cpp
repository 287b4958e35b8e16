//===- CheckDevices.cpp - Holding a system function to what the board has -===//

#include "Board/Abilities.h"
#include "Sema/Checker.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace biplanc::sema {

void Checker::requireAbility(Ability Wanted, SourceLoc Loc, StringRef Spelt) {
  if (!isAble(Target, Wanted))
    errorIfReachable(Loc, Diag::NotOnBoard, ("'" + Spelt + "'").str(),
                     Target.Name);
}

void Checker::checkDevice(const ast::System &E) {
  StringRef Spelling = infoOf(E.Which).Spelling;
  if (Spelling.starts_with("i2c") && !Target.hasI2C())
    errorIfReachable(E.Loc, Diag::NoSuchDevice, Target.Name, "I2C");
  if (Spelling.starts_with("spi") && !Target.hasSPI())
    errorIfReachable(E.Loc, Diag::NoSuchDevice, Target.Name, "SPI");
  if (E.Which == Form::PixelsWrite)
    requireAbility(Ability::Pixels, E.Loc, Spelling);
  if (E.Which == Form::WatchdogOff)
    requireAbility(Ability::StoppingWatchdog, E.Loc, Spelling);
}

void Checker::checkConstantPins(Form Which, ExprList Operands) {
  for (const Expr *Operand : pinsOf(Which, Operands))
    if (const auto *Pin = dyn_cast<Constant>(Operand);
        Pin && !Target.chipPin(Pin->Value))
      errorIfReachable(Pin->Loc, Diag::NoSuchPin, Target.Name, "pin",
                       Pin->Value);
  if (Which != Form::AnalogRead)
    return;
  if (const auto *Pin = dyn_cast<Constant>(Operands[0]);
      Pin && !Target.analogChannel(Pin->Value))
    errorIfReachable(Pin->Loc, Diag::NoSuchPin, Target.Name, "analog input",
                     Pin->Value);
}

void Checker::checkConstantOperands(Form Which, ExprList Operands) {
  auto Known = [&](size_t Position) {
    return dyn_cast<Constant>(Operands[Position]);
  };
  auto Require = [&](size_t Position, int64_t Least, int64_t Most,
                     StringRef What, StringRef Choices) {
    if (const Constant *Given = Known(Position);
        Given && (Given->Value < Least || Given->Value > Most))
      Diags.report(Given->Loc, Diag::BadOperand, What, infoOf(Which).Spelling,
                   Choices);
  };
  auto RequireFor = [&](size_t Position, StringRef Name, Ability Wanted) {
    if (const Constant *Given = Known(Position);
        Given && is_contained(namedConstants(), std::pair(Name, Given->Value)))
      requireAbility(Wanted, Given->Loc, Name);
  };

  switch (Which) {
  case Form::PinOpen:
    Require(1, 0, 3, "mode", "INPUT, OUTPUT, INPUT_PULLUP or INPUT_PULLDOWN");
    RequireFor(1, "INPUT_PULLDOWN", Ability::PullDown);
    break;
  case Form::PinOn:
    Require(1, 1, 3, "edge", "RISING, FALLING or CHANGE");
    break;
  case Form::AnalogReference:
    Require(0, 0, 2, "reference", "SUPPLY, INTERNAL or EXTERNAL");
    RequireFor(0, "INTERNAL", Ability::InternalReference);
    RequireFor(0, "EXTERNAL", Ability::ExternalReference);
    break;
  case Form::SPIOpen:
    Require(1, 0, 3, "mode", "0 to 3");
    break;
  case Form::I2CWrite:
  case Form::I2CRead:
  case Form::I2CTransfer:
    Require(0, 0, 127, "address", "0 to 127, without the bit for reading");
    break;
  case Form::UARTOpen:
    // In 16 bits, a rate past 32767 looks negative.
    if (Opts.IntBits > 16 || !Known(2) || Known(2)->Value >= 0)
      Require(
          2, SlowestUARTBaud, FastestUARTBaud, "rate",
          formatv("{0} to {1} baud", SlowestUARTBaud, FastestUARTBaud).str());
    break;
  case Form::WatchdogOn:
    Require(0, 1, LongestWatchdogMs, "time",
            formatv("1 to {0} ms", LongestWatchdogMs).str());
    break;
  case Form::PutNumber:
    if (const Constant *Position = Known(2);
        Position && static_cast<uint64_t>(Position->Value) >= Result.StringSize)
      Diags.report(Position->Loc, Diag::IndexOutOfRange, Position->Value,
                   "a string", Result.StringSize,
                   "; --string-size changes that");
    break;
  default:
    break;
  }

  // An array's count follows it.
  for (auto [Position, Letter] : enumerate(infoOf(Which).Operands))
    if (const auto *Buffer =
            Letter == 'a' ? dyn_cast<VariableRef>(Operands[Position]) : nullptr)
      Require(Position + 1, 0,
              Buffer->Var->Count ? Buffer->Var->Count : INT64_MAX, "count",
              "one from 0 to the size of '" + Buffer->Var->Name + "'");
  checkConstantPins(Which, Operands);
}

SmallVector<const Expr *, 2> pinsOf(Form Which, ExprList Operands) {
  if (is_contained({Form::PinOpen, Form::PinOn, Form::PinWrite, Form::PinRead,
                    Form::PWMWrite, Form::PulseWrite, Form::PulseRead,
                    Form::PixelsWrite},
                   Which))
    return {Operands[0]};
  SmallVector<const Expr *, 2> Pins;
  if (Which == Form::UARTOpen)
    copy_if(Operands.take_front(2), std::back_inserter(Pins),
            std::not_fn(isNoPin));
  return Pins;
}

} // namespace biplanc::sema
