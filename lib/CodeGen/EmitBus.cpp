//===- EmitBus.cpp - I2C and SPI ------------------------------------------===//

#include "CodeGen/FunctionEmitter.h"

using namespace llvm;

namespace biplanc::codegen {

static constexpr uint32_t DefaultI2CHz = 100'000;
static constexpr uint32_t DefaultSPIHz = 1'000'000;
static constexpr int64_t I2CAddressCount = 128;
static constexpr int64_t SPIModeCount = 4;

/// A bus works even if the program does not open it.
void FunctionEmitter::openBuses() {
  if (ME.Needed.usesI2C())
    callRuntime("hal_i2c_open", B.getInt32(DefaultI2CHz));
  if (ME.Needed.has(Form::SPIWrite))
    callRuntime("hal_spi_open", {B.getInt32(DefaultSPIHz), B.getInt8(0)});
}

Value *FunctionEmitter::emitBusRate(Value *Hz, SourceLoc Loc) {
  // A 16-bit number reaches further if it is taken as unsigned.
  check(ME.Opts.IntBits == 16 ? B.CreateIsNotNull(Hz)
                              : B.CreateICmpSGT(Hz, ME.number(0)),
        {Demand::Rate, Loc, {Hz}});
  return ME.Opts.IntBits == 64 ? B.CreateBinaryIntrinsic(Intrinsic::umin, Hz,
                                                         ME.number(INT32_MAX))
                               : Hz;
}

Value *FunctionEmitter::emitBusForm(const sema::System &E,
                                    ArrayRef<Value *> Operands) {
  if (E.Which == Form::SPIWrite)
    return toNumber(callRuntime("hal_spi_exchange", Operands[0]));
  Value *Hz = emitBusRate(Operands[0], E.Loc);
  if (E.Which == Form::I2COpen)
    return callRuntime("hal_i2c_open", Hz);
  checkBelow(Operands[1], ME.number(SPIModeCount), Demand::Mode, E.Loc);
  return callRuntime("hal_spi_open", {Hz, Operands[1]});
}

std::pair<Ref, Value *> FunctionEmitter::emitBuffer(const sema::System &E,
                                                    size_t Position) {
  Ref Buffer = emitPlace(E.Operands[Position]);
  Value *Count = emitNumber(E.Operands[Position + 1]);
  check(B.CreateICmpULE(Count, Buffer.Count),
        {Demand::Count, E.Loc, {Count, Buffer.Count}, Buffer.Named});
  return {Buffer, Count};
}

/// From a start up to the stop or the next start. Tells whether all went well.
Value *FunctionEmitter::emitI2CBytes(Value *Address, const Ref &Buffer,
                                     Value *Count, bool Reads) {
  // A part that has been asked to send cannot be stopped before its first
  // byte.
  Value *Receives = B.CreateAnd(B.CreateIsNotNull(Count), ME.flag(Reads));
  Value *Answered = callRuntime("hal_i2c_begin", {Address, Receives});
  BasicBlock *Before = B.GetInsertBlock();
  BasicBlock *Test = createBlock("i2c.test");
  enterBlock(Test);
  PHINode *Index = B.CreatePHI(ME.NumberTy, 2);
  PHINode *IsWell = B.CreatePHI(ME.FlagTy, 2);
  Index->addIncoming(ME.number(0), Before);
  IsWell->addIncoming(Answered, Before);
  emitIf(B.CreateAnd(IsWell, B.CreateICmpULT(Index, Count)), [&] {
    Value *Next = B.CreateNUWAdd(Index, ME.number(1));
    Value *WentWell = nullptr;
    if (Reads) {
      Value *Byte = callRuntime("hal_i2c_get", B.CreateICmpEQ(Next, Count));
      WentWell = B.CreateIsNotNeg(Byte);
      emitIf(WentWell, [&] {
        store(toNumber(B.CreateTrunc(Byte, ME.ByteTy)),
              elementOf(Buffer, Index));
      });
    } else {
      WentWell = callRuntime("hal_i2c_put", load(elementOf(Buffer, Index)));
    }
    Index->addIncoming(Next, B.GetInsertBlock());
    IsWell->addIncoming(WentWell, B.GetInsertBlock());
    B.CreateBr(Test);
  });
  return IsWell;
}

Value *FunctionEmitter::emitTransfer(const sema::System &E) {
  Value *Address = emitNumber(E.Operands[0]);
  auto [First, FirstCount] = emitBuffer(E, 1);
  bool TurnsRound = E.Which == Form::I2CTransfer;
  auto [Second, SecondCount] =
      TurnsRound ? emitBuffer(E, 3) : std::pair(First, FirstCount);
  checkBelow(Address, ME.number(I2CAddressCount), Demand::Address, E.Loc);

  return withHandlersHeld(sharesDevice(E.Which), [&] {
    Value *IsWell =
        emitI2CBytes(Address, First, FirstCount, E.Which == Form::I2CRead);
    if (TurnsRound)
      IsWell = choose(
          B.CreateAnd(IsWell, B.CreateIsNotNull(SecondCount)),
          [&] {
            return emitI2CBytes(Address, Second, SecondCount, /*Reads=*/true);
          },
          [&] { return IsWell; });
    Value *EndedWell = callRuntime("hal_i2c_end");
    return B.CreateSelect(B.CreateAnd(IsWell, EndedWell), ME.number(1),
                          ME.number(-1));
  });
}

} // namespace biplanc::codegen
