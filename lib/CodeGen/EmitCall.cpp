//===- EmitCall.cpp - Calls by name ---------------------------------------===//

#include "CodeGen/FunctionEmitter.h"

using namespace llvm;

namespace biplanc::codegen {

Operand FunctionEmitter::emitArgument(
    const sema::Argument &A,
    SmallVectorImpl<std::function<void()>> &AfterCall) {
  const sema::Variable *Parameter = A.Parameter;
  sema::Type Holds = Parameter ? Parameter->Holds : sema::Type::Number;
  Mode Passing = Parameter ? Parameter->Passing : Mode::Plain;

  if (Holds == sema::Type::Array)
    return {emitPlace(A.Value)};

  if (Holds == sema::Type::String) {
    if (!Parameter->isReference())
      return {Parameter->isView() ? emitString(A.Value)
                                  : emitOwnedString(A.Value)};
    Ref Target = emitWritableString(A.Value);
    if (Passing == Mode::InOut)
      return {Target};
    return {standInForOut(Target, Holds, A.Value->Loc, AfterCall)};
  }

  if (Passing == Mode::InOut)
    return {emitPlace(A.Value)};
  if (Passing != Mode::Out)
    return {{}, emitNumber(A.Value)};
  return {standInForOut(emitPlace(A.Value), Holds, A.Value->Loc, AfterCall)};
}

/// Gives what an `out` parameter is until the call returns.
Ref FunctionEmitter::standInForOut(
    const Ref &Target, sema::Type Holds, SourceLoc Loc,
    SmallVectorImpl<std::function<void()>> &AfterCall) {
  if (Holds == sema::Type::String) {
    Ref Own = temporaryString();
    clearString(Own);
    AfterCall.push_back([=, this] { copyString(Target, Own, Loc); });
    return Own;
  }
  Ref Own = ME.numberAt(createSlot(ME.NumberTy, "out"));
  store(ME.number(0), Own);
  AfterCall.push_back([=, this] { store(load(Own), Target); });
  return Own;
}

/// Makes the array that the callee sees as `_args`.
Operand FunctionEmitter::packArguments(ArrayRef<Value *> Numbers,
                                       Value *Count) {
  Ref Array = ME.numberAt(
      createSlot(ArrayType::get(ME.NumberTy, Numbers.size()), "arguments"));
  Array.Count = Count;
  for (auto [Position, Number] : enumerate(Numbers))
    store(Number, elementOf(Array, ME.number(Position)));
  return {Array};
}

Operand FunctionEmitter::emitCall(const sema::Call &E) {
  const sema::Function &Callee = *E.Callee;
  SmallDenseMap<const sema::Variable *, Operand> Given;
  SmallVector<Value *> Written;
  SmallVector<std::function<void()>> AfterCall;
  for (const sema::Argument &A : E.Arguments) {
    Operand Passed = Given[A.Parameter] = emitArgument(A, AfterCall);
    if (!Callee.PassedArguments || !A.IsWritten)
      continue;
    if (Passed.Number)
      Written.push_back(Passed.Number);
    else if (A.Parameter->Holds == sema::Type::Number)
      Written.push_back(load(Passed));
    else
      Written.push_back(ME.number(0));
  }

  SmallVector<Operand> Operands;
  for (const sema::Variable *Parameter : Callee.Parameters) {
    Operands.push_back(Given.at(Parameter));
    if (Parameter->Holds == sema::Type::Array &&
        Parameter->Passing == Mode::Out)
      clearArray(Operands.back());
  }
  if (Callee.PassedArguments)
    Operands.push_back(packArguments(Written, ME.number(Written.size())));

  Operand Returned = callFunction(Callee, Operands, E.Loc);
  for (const std::function<void()> &CopyBack : AfterCall)
    CopyBack();
  return Returned;
}

Operand FunctionEmitter::callFunction(const sema::Function &Callee,
                                      ArrayRef<Operand> Operands,
                                      SourceLoc Loc) {
  if (Callee.Link == Linkage::Extern)
    return callC(Callee, Operands, Loc);

  Operand Returned;
  SmallVector<Value *> Arguments;
  if (Callee.Returns == sema::Type::String) {
    Returned = {temporaryString()};
    Arguments.push_back(Returned.Start);
  }
  for (auto [Parameter, Passed] : zip_equal(ME.parametersOf(Callee), Operands))
    for (const OperandPart &Part : ME.partsOf(*Parameter))
      Arguments.push_back(Passed.*Part.Member);
  if (Callee.IsLibrary)
    Arguments.push_back(siteOf(Loc));

  Value *Call = createCall(ME.function(Callee), Arguments);
  if (Callee.Returns == sema::Type::Number)
    Returned.Number = Call;
  return Returned;
}

} // namespace biplanc::codegen
