//===- EmitValueCall.cpp - Calls through the function table ---------------===//
//
// Every entry takes as many numbers as the longest call through a value passes,
// and then their count, unless all such calls pass the same. The caller's line
// comes last, if the table has a function of the library.
//
//===----------------------------------------------------------------------===//

#include "CodeGen/FunctionEmitter.h"

using namespace llvm;

namespace biplanc::codegen {

Value *FunctionEmitter::emitValueCall(const sema::ValueCall &E) {
  Value *Number = emitNumber(E.Callee);
  Value *Entry = B.CreateSub(Number, ME.number(sema::FirstFunctionValue));
  SmallVector<Value *> Arguments;
  for (const sema::Expr *Argument : E.Arguments)
    Arguments.push_back(emitNumber(Argument));
  Arguments.resize(ME.mostValueArguments(), ME.number(0));
  if (ME.valueCallsPassCount())
    Arguments.push_back(ME.number(E.Arguments.size()));
  if (ME.valueCallsPassSite())
    Arguments.push_back(siteOf(E.Loc));

  check(B.CreateICmpULT(Entry, ME.number(ME.Needed.FunctionValues.size())),
        {Demand::Callee, E.Loc, {Number}});
  Type *EntryTy = ME.FunctionTable->getValueType()->getArrayElementType();
  Value *Callee = B.CreateLoad(
      EntryTy, B.CreateInBoundsGEP(EntryTy, ME.FunctionTable,
                                   B.CreateZExtOrTrunc(Entry, ME.SizeTy)));
  CallInst *Call = B.CreateCall(ME.valueCallType(), Callee, Arguments);
  if (ME.valueCallsPassSite())
    Call->addParamAttr(Arguments.size() - 1, ME.siteAttribute());
  return Call;
}

Function *FunctionEmitter::emitTableEntry(ModuleEmitter &ME,
                                          const sema::Function &F) {
  if (F.Link != Linkage::Extern && !ME.valueCallsPassCount() &&
      F.IsLibrary == ME.valueCallsPassSite() &&
      ME.function(F)->getFunctionType() == ME.valueCallType())
    return ME.function(F);

  Function *Adapter = ME.createFunction(ME.valueCallType(), "value." + F.Name);
  FunctionEmitter FE(ME, Adapter);
  SmallVector<Value *> Passed(make_pointer_range(Adapter->args()));
  if (ME.valueCallsPassSite()) {
    FE.CallerSite = Passed.pop_back_val();
    Adapter->addParamAttr(Passed.size(), ME.siteAttribute());
  }
  Value *Count = ME.valueCallsPassCount() ? Passed.pop_back_val()
                                          : ME.number(Passed.size());

  SmallVector<Operand> Operands;
  for (auto [Position, Parameter] : enumerate(F.Parameters)) {
    Value *Number = ME.number(0);
    if (Parameter->Default)
      Number = ME.constantValue(Parameter->Default);
    // A caller fills the places of missing arguments with 0.
    if (Position < Passed.size() && !Parameter->Default)
      Number = Passed[Position];
    else if (Position < Passed.size())
      Number = FE.B.CreateSelect(FE.B.CreateICmpUGT(Count, ME.number(Position)),
                                 Passed[Position], Number);
    Operands.push_back({{}, Number});
  }
  if (F.PassedArguments)
    Operands.push_back(FE.packArguments(Passed, Count));

  Value *Returned = FE.callFunction(F, Operands, F.Loc).Number;
  FE.B.CreateRet(Returned ? Returned : ME.number(0));
  return Adapter;
}

} // namespace biplanc::codegen
