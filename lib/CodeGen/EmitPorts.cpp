//===- EmitPorts.cpp - Further serial ports -------------------------------===//

#include "Board/Abilities.h"
#include "CodeGen/FunctionEmitter.h"

using namespace llvm;

namespace biplanc::codegen {

/// Gives NoPin for a pin of -1, and \p LookUp's byte for any other.
Value *FunctionEmitter::unlessLeftOut(Value *Number, Emitter LookUp) {
  return choose(
      B.CreateICmpEQ(Number, ME.number(-1)), [&] { return B.getInt8(NoPin); },
      [&] { return B.CreateTrunc(LookUp(), ME.ByteTy); });
}

/// Of a pin that the board has, or of -1. NoPin unless it is one of \p Among.
Value *FunctionEmitter::findUnit(StringRef Name, const PinUnits &Units,
                                 const std::bitset<HostPinCount> &Among,
                                 Value *Number) {
  std::vector<uint8_t> Table(ME.Target.Pins.size(), NoPin);
  for (auto [Pin, Unit] : enumerate(Units.OfPin))
    if (Among[Pin])
      Table[Pin] = Unit;
  return unlessLeftOut(Number, [&] { return lookUpPin(Name, Table, Number); });
}

/// The UART that has both pins, or the only one that is given.
Value *FunctionEmitter::findUART(Value *Rx, Value *Tx) {
  const auto &Pins = ME.Program.Devices.UARTPins;
  Value *OfRx = findUnit("table.receivers", ME.Target.UARTRx, Pins, Rx);
  Value *OfTx = findUnit("table.senders", ME.Target.UARTTx, Pins, Tx);
  Value *Agree =
      B.CreateOr(B.CreateICmpEQ(OfRx, OfTx), B.CreateICmpEQ(Tx, ME.number(-1)));
  return B.CreateSelect(B.CreateICmpEQ(Rx, ME.number(-1)), OfTx,
                        B.CreateSelect(Agree, OfRx, B.getInt8(NoPin)));
}

Value *FunctionEmitter::emitUARTOpen(const sema::System &E,
                                     ArrayRef<Value *> Operands) {
  const sema::DeviceUse &Use = ME.Program.Devices;
  Test OfRx = {Demand::InterruptPin, E.Loc, {Operands[0]}};
  Value *Rx = unlessLeftOut(Operands[0], [&] { return chipPin(OfRx); });
  Value *Tx = unlessLeftOut(Operands[1], [&] {
    return chipPin({Demand::Pin, E.Loc, {Operands[1]}});
  });
  Value *Unit = Use.Ports.at(&E).MayHaveUART
                    ? findUART(Operands[0], Operands[1])
                    : B.getInt8(NoPin);
  // A UART needs no line, but software takes over one that is busy.
  Value *Line = choose(
      B.CreateICmpEQ(Unit, B.getInt8(NoPin)),
      [&] {
        return unlessLeftOut(Operands[0], [&] {
          return unitOfPin("table.lines", Use.InterruptLines, OfRx);
        });
      },
      [&] {
        return findUnit("table.listened", Use.InterruptLines, Use.ListenedPins,
                        Operands[0]);
      });
  // A rate has no sign, so that 16 bits can hold 57600.
  Value *Baud = B.CreateZExt(
      Operands[2], B.getIntNTy(std::max<unsigned>(ME.Opts.IntBits, 32)));
  auto Rate = [&](int64_t N) { return ConstantInt::get(Baud->getType(), N); };
  return choose(
      B.CreateICmpULE(B.CreateSub(Baud, Rate(SlowestUARTBaud)),
                      Rate(FastestUARTBaud - SlowestUARTBaud)),
      [&] {
        return toNumber(callRuntime("bp_uart_open", {Rx, Line, Tx, Unit, Baud}),
                        /*IsSigned=*/true);
      },
      [&] { return ME.number(-1); });
}

Value *FunctionEmitter::emitUARTForm(const sema::System &E,
                                     ArrayRef<Value *> Operands) {
  if (E.Which == Form::UARTRead)
    return toNumber(callRuntime("bp_uart_poll", Operands), /*IsSigned=*/true);
  if (E.Which == Form::UARTClose)
    return callRuntime("bp_uart_close", Operands);
  return emitUARTOpen(E, Operands);
}

void FunctionEmitter::emitUARTWrite(const sema::System &E) {
  Value *Handle = emitNumber(E.Operands[0]);
  const sema::Expr *Item = E.Operands[1];
  const auto *Code = dyn_cast<sema::System>(Item);
  if (sema::typeOf(Item) == sema::Type::String) {
    Ref Text = emitString(Item);
    callRuntime("bp_uart_write_text", {Handle, Text.Start, Text.InFlash});
  } else if (Code && Code->Which == Form::Char) {
    callRuntime("bp_uart_put", {Handle, emitNumber(Code->Operands[0])});
  } else {
    callRuntime("bp_uart_write_number", {Handle, emitNumber(Item)});
  }
}

} // namespace biplanc::codegen
