//===- EmitC.cpp - Calls to and from C ------------------------------------===//

#include "CodeGen/FunctionEmitter.h"

using namespace llvm;

namespace biplanc::codegen {

/// C's `const char *` cannot point into AVR's flash.
Value *FunctionEmitter::textForC(const Ref &Text, SourceLoc Loc) {
  auto *Literal = dyn_cast<GlobalVariable>(Text.Start->stripPointerCasts());
  if (Literal && Literal->getAddressSpace())
    return new GlobalVariable(ME.M, Literal->getValueType(),
                              /*isConstant=*/true, GlobalValue::InternalLinkage,
                              Literal->getInitializer(),
                              Literal->getName() + ".ram");
  auto CopyToRAM = [&] {
    Ref Copy = temporaryString();
    storeText(Copy, Text, Loc);
    return Copy.Start;
  };
  return choose(Text.InFlash, CopyToRAM, [&] { return Text.Start; });
}

Operand FunctionEmitter::callC(const sema::Function &Callee,
                               ArrayRef<Operand> Operands, SourceLoc Loc) {
  SmallVector<Value *> Arguments;
  SmallVector<std::function<void()>> AfterCall;
  for (auto [Parameter, Given] : zip_equal(Callee.Parameters, Operands)) {
    Operand Passed = Given;
    if (Passed.Number) {
      Arguments.push_back(Passed.Number);
    } else if (Parameter->Holds == sema::Type::Array) {
      Arguments.append({Passed.Start, Passed.Count});
    } else if (Parameter->isView()) {
      Arguments.push_back(textForC(Passed, Loc));
    } else if (Parameter->Holds == sema::Type::String) {
      // C may fill the buffer, but the text has to end within it.
      Arguments.push_back(Passed.Start);
      AfterCall.push_back(
          [=, this] { store(ME.number(0), elementOf(Passed, Passed.Count)); });
    } else {
      // C needs a whole number to point to, where the place may be a byte.
      Ref Wide = ME.numberAt(createSlot(ME.NumberTy, "wide"));
      emitIf(Passed.IsByte, [&] { store(load(Passed), Wide); });
      Arguments.push_back(choose(
          Passed.IsByte, [&] { return Wide.Start; },
          [&] { return Passed.Start; }));
      AfterCall.push_back([=, this] {
        emitIf(Passed.IsByte, [&] { store(load(Wide), Passed); });
      });
    }
  }

  // C's own reads and writes are not volatile.
  if (any_of(Operands, std::mem_fn(&Operand::IsShared))) {
    forgetMemory();
    AfterCall.push_back([this] { forgetMemory(); });
  }
  CallInst *Call = B.CreateCall(ME.cFunction(Callee), Arguments);
  // The name may be the C library's with another meaning or signature.
  Call->addFnAttr(Attribute::NoBuiltin);
  for (const std::function<void()> &Finish : AfterCall)
    Finish();
  if (Callee.Returns != sema::Type::String)
    return {{}, Callee.Returns == sema::Type::Number ? Call : nullptr};

  Ref Copy = temporaryString();
  clearString(Copy);
  emitIf(B.CreateIsNotNull(Call),
         [&] { storeText(Copy, foreignString(Call), Loc); });
  return {Copy};
}

Operand FunctionEmitter::receiveFromC(
    const sema::Function &F, const sema::Variable &Parameter, Argument *&Next,
    SmallVectorImpl<std::function<void()>> &AfterCall) {
  Value *First = Next++;
  bool IsString = Parameter.Holds == sema::Type::String;
  Ref Place = IsString ? ME.stringAt(First) : ME.numberAt(First);
  Place.IsShared = Parameter.IsShared;
  if (Parameter.Holds == sema::Type::Array) {
    Place.Count =
        B.CreateBinaryIntrinsic(Intrinsic::smax, Next++, ME.number(0));
    if (Parameter.Passing == Mode::Out)
      clearArray(Place);
    return {Place};
  }
  if (Parameter.Passing == Mode::Out)
    return {standInForOut(Place, Parameter.Holds, Parameter.Loc, AfterCall)};
  if (!IsString)
    return Parameter.isReference() ? Operand{Place} : Operand{{}, First};

  Ref Text = foreignString(First);
  if (Parameter.isView())
    return {F.CopiesTextsFromC ? snapshotOf(Text, Parameter.Loc) : Text};
  Ref Buffer = Parameter.isReference() ? Place : temporaryString();
  storeText(Buffer, Text, Parameter.Loc);
  return {Buffer};
}

void FunctionEmitter::emitExport(ModuleEmitter &ME, const sema::Function &F) {
  FunctionEmitter FE(ME, ME.cFunction(F));
  SmallVector<Operand> Operands;
  SmallVector<Value *> Numbers;
  SmallVector<std::function<void()>> AfterCall;
  Argument *Next = FE.Fn->arg_begin();
  for (const sema::Variable *Parameter : F.Parameters) {
    Operand Passed =
        Operands.emplace_back(FE.receiveFromC(F, *Parameter, Next, AfterCall));
    if (F.PassedArguments && Parameter->Holds == sema::Type::Number)
      Numbers.push_back(Passed.Number ? Passed.Number : FE.load(Passed));
    else
      Numbers.push_back(ME.number(0));
  }
  if (F.PassedArguments)
    Operands.push_back(FE.packArguments(Numbers, ME.number(Numbers.size())));

  Operand Returned = FE.callFunction(F, Operands, F.Loc);
  for (const std::function<void()> &CopyBack : AfterCall)
    CopyBack();
  if (F.Returns == sema::Type::String) {
    // The text has to outlive the call, and lasts until the next one.
    Ref Kept = ME.stringAt(ME.variable("returned." + F.Name, ME.StringTy));
    FE.storeText(Kept, Returned, F.Loc);
    FE.B.CreateRet(Kept.Start);
  } else if (F.Returns == sema::Type::Number) {
    FE.B.CreateRet(Returned.Number);
  } else {
    FE.B.CreateRetVoid();
  }
}

} // namespace biplanc::codegen
