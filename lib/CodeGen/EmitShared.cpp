//===- EmitShared.cpp - Code that a handler can interrupt -----------------===//
//
// Code that the main program can reach uses a shared number as volatile, with
// handlers held back if that takes the chip several instructions. Code that
// only handlers reach needs neither, as nothing interrupts it.
//
// On the host, handlers run only where the program offers them a turn.
//
//===----------------------------------------------------------------------===//

#include "CodeGen/FunctionEmitter.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace biplanc::codegen {

bool FunctionEmitter::canBeInterrupted() const {
  return ME.Program.Devices.hasHandlers() && !ME.Target.isHost() && !IsHeld &&
         (!Source || Source->CanBeInterrupted);
}

Value *FunctionEmitter::withHandlersHeld(bool IsNeeded, Emitter Body) {
  if (!IsNeeded || !canBeInterrupted())
    return Body();
  SaveAndRestore Held(IsHeld, true);
  Value *Before = callRuntime("hal_hold");
  Value *Given = Body();
  callRuntime("hal_release", Before);
  return Given;
}

bool FunctionEmitter::accessCanTear(Type *Stored) const {
  return ME.M.getDataLayout().getTypeSizeInBits(Stored) >
         (ME.Target.Arch == Architecture::AVR ? 8 : 32);
}

Value *FunctionEmitter::loadFrom(Value *Address, Type *Stored, bool IsShared) {
  IsShared &= !Source || Source->RunsInMain;
  return withHandlersHeld(IsShared && accessCanTear(Stored), [&] {
    return B.CreateLoad(Stored, Address, IsShared);
  });
}

Value *FunctionEmitter::storeTo(Value *Address, Value *Stored, bool IsShared) {
  IsShared &= !Source || Source->RunsInMain;
  return withHandlersHeld(IsShared && accessCanTear(Stored->getType()), [&] {
    return B.CreateStore(Stored, Address, IsShared);
  });
}

/// Keeps any read or write from being moved past this point.
void FunctionEmitter::forgetMemory() {
  SaveAndRestore Inlined(InLongList, false);
  if (!ME.Target.isHost())
    callRuntime("hal_expect_handlers");
}

/// A string cannot be indivisible, but is not cached from one statement to the
/// next.
void FunctionEmitter::noteSharedString() {
  forgetMemory();
  StatementSharesString = true;
}

void FunctionEmitter::offerHandlersATurn() {
  if (!ME.Target.isHost())
    return;
  // On a host with a clock of its own, this is also what makes time pass.
  if (ME.Target.ClockHz ||
      (ME.Program.Devices.hasHandlers() && !IsHeld && Source->CanBeInterrupted))
    callRuntime("hal_expect_handlers");
  if (ME.Needed.has(Form::WatchdogOn))
    callRuntime("host_watch_dog");
}

void FunctionEmitter::emitAtomic(const sema::Atomic &S) {
  AllocaInst *Before = createSlot(ME.ByteTy, "held");
  B.CreateStore(callRuntime("hal_hold"), Before);
  Preserved.push_back({nullptr, Before});
  {
    SaveAndRestore Held(IsHeld, true);
    emitBlock(S.Body);
  }
  restorePreserved(Preserved.size() - 1);
  Preserved.pop_back();
}

bool FunctionEmitter::sharesDevice(Form Which) const {
  const sema::DeviceUse &Use = ME.Program.Devices;
  auto AreShared = [&](auto... OfDevice) {
    return is_contained({OfDevice...}, Which) &&
           Use.OfHandlers.has(OfDevice...);
  };
  return AreShared(Form::AnalogRead, Form::AnalogReference) ||
         AreShared(Form::InputPoll) ||
         AreShared(Form::Random, Form::RandomSeed) ||
         AreShared(Form::SPIOpen, Form::SPIWrite) ||
         AreShared(Form::I2COpen, Form::I2CWrite, Form::I2CRead,
                   Form::I2CTransfer);
}

} // namespace biplanc::codegen
