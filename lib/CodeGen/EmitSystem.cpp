//===- EmitSystem.cpp - The system functions ------------------------------===//

#include "Board/Abilities.h"
#include "CodeGen/FunctionEmitter.h"

using namespace llvm;

namespace biplanc::codegen {

Value *FunctionEmitter::emitSystem(const sema::System &E) {
  switch (E.Which) {
  case Form::Print:
    emitPrint(E.Operands);
    return nullptr;
  case Form::Cursor:
    evaluateItem (&E)();
    return nullptr;
  case Form::SerialWrite:
  case Form::FileWrite:
  case Form::PipeWrite:
    emitRedirectedWrite(E);
    return nullptr;
  case Form::Assert:
    emitAssertion(E);
    return nullptr;
  case Form::PutNumber:
    emitPutNumber(E);
    return nullptr;
  case Form::TimerOn:
    emitTimerOn(E);
    return nullptr;
  case Form::PinOn:
    emitPinOn(E);
    return nullptr;
  case Form::I2CWrite:
  case Form::I2CRead:
  case Form::I2CTransfer:
    return emitTransfer(E);
  case Form::UARTWrite:
    emitUARTWrite(E);
    return nullptr;
  case Form::PixelsWrite:
    emitPixels(E);
    return nullptr;
  case Form::SerialOpen:
    return emitSerialOpen(E);
  case Form::Size:
    if (sema::typeOf(E.Operands[0]) == sema::Type::Array)
      return emitPlace(E.Operands[0]).Count;
    return toNumber(emitLength(emitString(E.Operands[0])));
  case Form::ToNumber: {
    Ref Text = emitString(E.Operands[0]);
    return callRuntime("bp_text_to_number", {Text.Start, Text.InFlash});
  }
  default:
    break;
  }

  if (infoOf(E.Which).Targets == FormTargets::Host)
    return emitHostForm(E);
  SmallVector<Value *, 2> Operands;
  for (const sema::Expr *Operand : E.Operands)
    Operands.push_back(emitNumber(Operand));
  return withHandlersHeld(sharesDevice(E.Which),
                          [&] { return emitNumberForm(E, Operands); });
}

/// The forms that take only numbers.
Value *FunctionEmitter::emitNumberForm(const sema::System &E,
                                       ArrayRef<Value *> Operands) {
  auto CallForByte = [&](StringRef Name) {
    return toNumber(callRuntime(Name), /*IsSigned=*/true);
  };
  switch (E.Which) {
  case Form::Stop:
  case Form::Restart:
    callRuntime(E.Which == Form::Stop ? "hal_stop" : "hal_restart");
    B.CreateUnreachable();
    enterBlock(createBlock("unreached"));
    return nullptr;

  case Form::Input:
    return CallForByte("hal_console_read");
  case Form::InputPoll:
    return CallForByte("hal_console_poll");
  case Form::InputAvailable:
    return toNumber(callRuntime("hal_console_available"));
  case Form::SerialRead:
    return CallForByte("host_serial_poll");
  case Form::SerialAvailable:
    return toNumber(callRuntime("host_serial_available"));
  case Form::SerialClose:
    return callRuntime("hal_serial_close");

  case Form::PinOpen:
  case Form::PinWrite:
  case Form::PinRead:
  case Form::AnalogRead:
  case Form::AnalogReference:
  case Form::PWMWrite:
    return emitPinForm(E, Operands);
  case Form::I2COpen:
  case Form::SPIOpen:
  case Form::SPIWrite:
    return emitBusForm(E, Operands);
  case Form::UARTOpen:
  case Form::UARTRead:
  case Form::UARTClose:
    return emitUARTForm(E, Operands);
  case Form::PulseWrite:
  case Form::PulseRead:
    return emitPulseForm(E, Operands);
  case Form::PulseFinish:
    return callRuntime("hal_pulse_finish");

  case Form::WatchdogOn:
    check(B.CreateICmpULT(B.CreateSub(Operands[0], ME.number(1)),
                          ME.number(LongestWatchdogMs)),
          {Demand::Time, E.Loc, {Operands[0], ME.number(LongestWatchdogMs)}});
    return callRuntime("hal_watchdog_on", Operands);
  case Form::WatchdogFeed:
    return callRuntime("hal_watchdog_feed");
  case Form::WatchdogOff:
    return callRuntime("hal_watchdog_off");
  case Form::WatchdogFired:
    return toNumber(callRuntime("hal_watchdog_fired"));
  case Form::SleepDeep:
    emitIf(B.CreateICmpSGT(Operands[0], ME.number(0)),
           [&] { callRuntime("hal_sleep_deep", Operands); });
    return nullptr;
  case Form::Delay:
  case Form::DelayMicros:
    emitIf(B.CreateICmpSGT(Operands[0], ME.number(0)), [&] {
      StringRef InMilliseconds =
          ME.Needed.HasAtomic ? "hal_delay_anywhere" : "hal_delay";
      callRuntime(E.Which == Form::Delay ? InMilliseconds : "hal_delay_micros",
                  Operands[0]);
    });
    return nullptr;
  case Form::Sleep:
    emitSleep();
    return nullptr;
  case Form::Micros:
    return callRuntime("hal_micros");
  case Form::Millis:
    return callRuntime("hal_millis");

  case Form::RandomSeed:
    return callRuntime("bp_random_seed", Operands);
  case Form::Random: {
    Value *Highest =
        B.CreateSelect(B.CreateICmpSGT(Operands[1], Operands[0]),
                       B.CreateSub(Operands[1], ME.number(1)), Operands[0]);
    return assumeWithin(callRuntime("bp_random", Operands), Operands[0],
                        Highest);
  }
  case Form::Sqrt:
    return callRuntime("bp_sqrt", Operands);
  case Form::IsNumeric:
    return toNumber(B.CreateICmpULE(B.CreateSub(Operands[0], ME.number('0')),
                                    ME.number(9)));
  default:
    llvm_unreachable("Sema lowers this form, or it is only an item");
  }
}

Value *FunctionEmitter::emitHostForm(const sema::System &E) {
  SmallVector<Value *, 2> Operands;
  for (const sema::Expr *Operand : E.Operands)
    Operands.push_back(sema::typeOf(Operand) == sema::Type::String
                           ? emitString(Operand).Start
                           : emitNumber(Operand));
  StringRef Name = [&] {
    switch (E.Which) {
    case Form::FileOpen:
      return "host_file_open";
    case Form::PipeOpen:
      return "host_pipe_open";
    case Form::PipeRun:
      return "host_pipe_run";
    case Form::FileRead:
    case Form::PipeRead:
      return "host_stream_read";
    case Form::FileClose:
    case Form::PipeClose:
      return "host_stream_close";
    case Form::System:
      return "host_system";
    default:
      llvm_unreachable("not a form of the host");
    }
  }();
  Value *Given = callRuntime(Name, Operands);
  checkHost(E.Loc);
  return Given->getType()->isVoidTy() ? nullptr
                                      : toNumber(Given, /*IsSigned=*/true);
}

void FunctionEmitter::checkHost(SourceLoc Loc) {
  check(B.CreateNot(callRuntime("host_failed")), {Demand::System, Loc});
}

Value *FunctionEmitter::emitSerialOpen(const sema::System &E) {
  Value *Name = ConstantPointerNull::get(ME.PointerTy);
  if (ME.Target.isHost())
    Name = emitString(E.Operands[0]).Start;
  else
    emitDiscarded(E.Operands[0]);

  // The default rate is more than a 16-bit number holds.
  const auto *Known = dyn_cast<sema::Constant>(E.Operands[1]);
  Value *Baud = Known && Known->Value > 0
                    ? B.getInt64(Known->Value)
                    : B.CreateZExt(emitNumber(E.Operands[1]), B.getInt64Ty());
  Baud = B.CreateSelect(B.CreateICmpULE(Baud, B.getInt64(UINT32_MAX)), Baud,
                        B.getInt64(0));
  return toNumber(callRuntime("hal_serial_open", {Name, Baud}),
                  /*IsSigned=*/true);
}

void FunctionEmitter::emitPutNumber(const sema::System &E) {
  Value *Number = emitNumber(E.Operands[0]);
  Ref Buffer = emitWritableString(E.Operands[1]);
  Value *Position = emitNumber(E.Operands[2]);
  checkBelow(Position, Buffer.Count, Demand::Index, E.Loc, Buffer.Named);
  check(callRuntime("bp_string_put_number", {Buffer.Start, Position, Number}),
        {Demand::RoomForDigits, E.Loc, {Position}, Buffer.Named});
}

} // namespace biplanc::codegen
