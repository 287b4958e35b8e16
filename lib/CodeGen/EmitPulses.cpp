//===- EmitPulses.cpp - Timed pulses, and pixels --------------------------===//

#include "Board/Abilities.h"
#include "CodeGen/FunctionEmitter.h"

using namespace llvm;

namespace biplanc::codegen {

Value *FunctionEmitter::emitPulseForm(const sema::System &E,
                                      ArrayRef<Value *> Operands) {
  Value *Pin = chipPin({Demand::Pin, E.Loc, {Operands[0]}});
  auto AsTime = [&](Value *Micros) {
    return B.CreateBinaryIntrinsic(Intrinsic::smax, Micros, ME.number(0));
  };
  if (E.Which == Form::PulseRead) {
    Value *Timeout = AsTime(Operands[2]);
    return assumeWithin(
        callRuntime("hal_pulse_read",
                    {Pin, B.CreateIsNotNull(Operands[1]), Timeout}),
        ME.number(0), Timeout);
  }
  Value *HasRoom = callRuntime(
      "hal_pulse_write",
      {Pin, AsTime(Operands[1]), AsTime(Operands[2]), AsTime(Operands[3])});
  if (ME.Program.Devices.PulsedPins > MOST_TRAINS)
    check(HasRoom, {Demand::FreePulse, E.Loc});
  return nullptr;
}

void FunctionEmitter::emitPixels(const sema::System &E) {
  Value *Number = emitNumber(E.Operands[0]);
  auto [Bytes, Count] = emitBuffer(E, 1);
  Value *Pin = chipPin({Demand::Pin, E.Loc, {Number}});
  Value *Stride = B.CreateSelect(Bytes.IsByte, B.getInt8(1),
                                 B.getInt8(ME.Opts.IntBits / 8));
  emitIf(B.CreateIsNotNull(Count), [&] {
    callRuntime("hal_pixels_write",
                {Pin, Bytes.Start, Bytes.InFlash, Stride, Count});
  });
}

} // namespace biplanc::codegen
