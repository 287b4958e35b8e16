//===- EmitPins.cpp - Pins, the ADC and PWM -------------------------------===//

#include "Board/Abilities.h"
#include "CodeGen/FunctionEmitter.h"

using namespace llvm;

namespace biplanc::codegen {

static constexpr int64_t PullUpMode = 2;
static constexpr int64_t FullScaleReading = 1023;
static constexpr int64_t FullDuty = 255;

SmallVector<Gap> gapsIn(ArrayRef<uint8_t> Table) {
  SmallVector<Gap> Gaps;
  for (int64_t Pin : seq(std::ssize(Table))) {
    if (Table[Pin] != NoPin)
      continue;
    if (Pin == 0 || Table[Pin - 1] != NoPin)
      Gaps.push_back({Pin, 0});
    ++Gaps.back().Count;
  }
  return Gaps;
}

/// Gives a byte, which is NoPin for a number that the table lacks.
Value *FunctionEmitter::lookUpPin(StringRef Name, ArrayRef<uint8_t> Table,
                                  Value *Number) {
  if (auto *Known = dyn_cast<ConstantInt>(Number)) {
    uint64_t Index = Known->getZExtValue();
    return B.getInt8(Index < Table.size() ? Table[Index] : NoPin);
  }
  GlobalVariable *Entries = ME.flashTable(
      Name, [&] { return ConstantDataArray::get(ME.Context, Table); });
  return B.CreateLoad(
      ME.ByteTy, B.CreateInBoundsGEP(ME.ByteTy, Entries,
                                     B.CreateZExtOrTrunc(Number, ME.SizeTy)));
}

Value *FunctionEmitter::checkedLookUp(StringRef Name, ArrayRef<uint8_t> Table,
                                      const Test &T) {
  Value *Number = T.Watched.front();
  check(B.CreateICmpULT(Number, ME.number(Table.size())), T);
  Value *Entry = lookUpPin(Name, Table, Number);
  if (ME.Log) {
    // That takes more code, but ranges can settle it.
    for (auto [First, Count] : gapsIn(Table))
      check(B.CreateICmpUGE(B.CreateSub(Number, ME.number(First)),
                            ME.number(Count)),
            T);
  } else if (is_contained(Table, NoPin)) {
    check(B.CreateICmpNE(Entry, B.getInt8(NoPin)), T);
  }
  return Entry;
}

Value *FunctionEmitter::chipPin(const Test &T) {
  if (!ME.Target.isHost())
    return checkedLookUp("table.pins", ME.Target.Pins, T);
  Value *Number = T.Watched.front();
  check(B.CreateICmpULT(Number, ME.number(HostPinCount)), T);
  return Number;
}

/// On the host, each pin is its own unit.
Value *FunctionEmitter::unitOfPin(StringRef Name, const PinUnits &Units,
                                  const Test &T) {
  return ME.Target.isHost() ? B.CreateTrunc(T.Watched.front(), ME.ByteTy)
                            : checkedLookUp(Name, Units.OfPin, T);
}

/// Takes the pin back from its timer, if that can have it.
void FunctionEmitter::stopPWM(Value *Number, Value *Pin) {
  const sema::DeviceUse &Use = ME.Program.Devices;
  if (Use.PWMPins.none() || ME.Target.isHost())
    return;
  std::vector<uint8_t> Outputs(ME.Target.Pins.size(), NoPin);
  for (auto [Each, Output] : enumerate(Use.PWMOutputs.OfPin))
    if (Use.PWMPins[Each])
      Outputs[Each] = Output;
  Value *Output = lookUpPin("table.pulsed", Outputs, Number);
  emitIf(B.CreateICmpNE(Output, B.getInt8(NoPin)),
         [&] { callRuntime("hal_pwm_stop", {Pin, Output}); });
}

Value *FunctionEmitter::emitPinForm(const sema::System &E,
                                    ArrayRef<Value *> Operands) {
  if (E.Which == Form::AnalogRead) {
    Value *Channel = checkedLookUp("table.channels", ME.Target.AnalogChannels,
                                   {Demand::AnalogPin, E.Loc, {Operands[0]}});
    return assumeWithin(toNumber(callRuntime("hal_adc_read", Channel)),
                        ME.number(0), ME.number(FullScaleReading));
  }
  if (E.Which == Form::AnalogReference) {
    int64_t Choices = 1 + isAble(ME.Target, Ability::InternalReference) +
                      isAble(ME.Target, Ability::ExternalReference);
    checkBelow(Operands[0], ME.number(Choices), Demand::Reference, E.Loc);
    return Choices == 1 ? nullptr : callRuntime("hal_adc_reference", Operands);
  }
  Test OfPin = {E.Which == Form::PWMWrite ? Demand::PWMPin : Demand::Pin,
                E.Loc,
                {Operands[0]}};
  Value *Pin = chipPin(OfPin);
  switch (E.Which) {
  case Form::PinOpen:
    checkBelow(Operands[1],
               ME.number(PullUpMode + 1 + isAble(ME.Target, Ability::PullDown)),
               Demand::Mode, E.Loc);
    stopPWM(Operands[0], Pin);
    callRuntime("hal_pin_open", {Pin, Operands[1]});
    emitIf(B.CreateICmpUGE(Operands[1], ME.number(PullUpMode)),
           [&] { callRuntime("hal_await_pull_up"); });
    return nullptr;
  case Form::PinWrite:
    callRuntime("hal_pin_write", {Pin, B.CreateIsNotNull(Operands[1])});
    stopPWM(Operands[0], Pin);
    return nullptr;
  case Form::PWMWrite: {
    Value *Output =
        unitOfPin("table.outputs", ME.Program.Devices.PWMOutputs, OfPin);
    Value *Duty = B.CreateBinaryIntrinsic(
        Intrinsic::smin, ME.number(FullDuty),
        B.CreateBinaryIntrinsic(Intrinsic::smax, Operands[1], ME.number(0)));
    return callRuntime("hal_pwm_write", {Pin, Output, Duty});
  }
  default:
    return toNumber(callRuntime("hal_pin_read", Pin));
  }
}

} // namespace biplanc::codegen
