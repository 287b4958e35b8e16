//===- Signatures.cpp - How arguments and results are passed --------------===//
//
// A function that returns a string takes the buffer for it first, and one of
// the library takes its caller's line last. Names and defaults have been
// settled by now, so a call is a plain call.
//
//===----------------------------------------------------------------------===//

#include "CodeGen/ModuleEmitter.h"
#include "llvm/IR/ConstantRange.h"

using namespace llvm;

namespace biplanc::codegen {

SmallVector<OperandPart, 4>
ModuleEmitter::partsOf(const sema::Variable &Parameter) {
  bool IsNumber = Parameter.Holds == sema::Type::Number;
  bool IsArray = Parameter.Holds == sema::Type::Array;
  if (IsNumber && !Parameter.isReference())
    return {{&Operand::Number, NumberTy, ""}};

  SmallVector<OperandPart, 4> Parts = {{&Operand::Start, PointerTy, ""}};
  if (IsArray || Parameter.isView())
    Parts.push_back({&Operand::Count, NumberTy, ".count"});
  if (IsArray || (IsNumber && Parameter.Passing == Mode::InOut))
    Parts.push_back({&Operand::IsByte, FlagTy, ".is.byte"});
  if (FlashSpace && (IsArray ? !Parameter.IsWritten : Parameter.isView()))
    Parts.push_back({&Operand::InFlash, FlagTy, ".in.flash"});
  return Parts;
}

SmallVector<const sema::Variable *>
ModuleEmitter::parametersOf(const sema::Function &F) {
  SmallVector<const sema::Variable *> Parameters(F.Parameters.begin(),
                                                 F.Parameters.end());
  if (F.PassedArguments)
    Parameters.push_back(F.PassedArguments);
  return Parameters;
}

Function *ModuleEmitter::function(const sema::Function &F) {
  Function *&Declared = Functions[&F];
  if (Declared)
    return Declared;

  SmallVector<Type *> Types;
  SmallVector<unsigned> Counts;
  if (F.Returns == sema::Type::String)
    Types.push_back(PointerTy);
  for (const sema::Variable *Parameter : parametersOf(F)) {
    for (const OperandPart &Part : partsOf(*Parameter)) {
      if (Part.Member == &Operand::Count)
        Counts.push_back(Types.size());
      Types.push_back(Part.Type);
    }
  }
  if (F.IsLibrary)
    Types.push_back(Type::getInt32Ty(Context));
  Type *Result =
      F.Returns == sema::Type::Number ? NumberTy : Type::getVoidTy(Context);
  Declared =
      createFunction(FunctionType::get(Result, Types, false),
                     &F == Program.Main ? "program.main" : "fn." + F.Name);

  if (F.IsLibrary)
    Declared->addParamAttr(Types.size() - 1, siteAttribute());

  // This shows that a loop from 0 to an array's size counts upwards.
  ConstantRange NotNegative(APInt::getZero(Opts.IntBits),
                            APInt::getSignedMinValue(Opts.IntBits));
  for (unsigned Position : Counts)
    Declared->addParamAttr(
        Position, Attribute::get(Context, Attribute::Range, NotNegative));
  return Declared;
}

Function *ModuleEmitter::cFunction(const sema::Function &F) {
  if (Function *Declared = M.getFunction(F.Name))
    return Declared;

  SmallVector<Type *> Types;
  for (const sema::Variable *Parameter : F.Parameters) {
    bool ByValue =
        Parameter->Holds == sema::Type::Number && !Parameter->isReference();
    Types.push_back(ByValue ? cast<Type>(NumberTy) : PointerTy);
    if (Parameter->Holds == sema::Type::Array)
      Types.push_back(NumberTy);
  }
  Type *Result = Type::getVoidTy(Context);
  if (F.Returns != sema::Type::Nothing)
    Result = F.Returns == sema::Type::Number ? cast<Type>(NumberTy) : PointerTy;

  Function *Declared =
      createFunction(FunctionType::get(Result, Types, false), F.Name);
  Declared->setLinkage(Function::ExternalLinkage);
  Declared->setDSOLocal(F.Link == Linkage::Export);
  // C passes no integer narrower than its `int`.
  if (NumberTy->getBitWidth() < std::min(32U, SizeTy->getBitWidth())) {
    for (Argument &A : Declared->args())
      if (A.getType() == NumberTy)
        A.addAttr(Attribute::SExt);
    if (Result == NumberTy)
      Declared->addRetAttr(Attribute::SExt);
  }
  return Declared;
}

unsigned ModuleEmitter::mostValueArguments() const {
  return *max_element(Needed.ValueCallSizes);
}

FunctionType *ModuleEmitter::valueCallType() const {
  SmallVector<Type *> Types(mostValueArguments() + valueCallsPassCount(),
                            NumberTy);
  if (valueCallsPassSite())
    Types.push_back(Type::getInt32Ty(Context));
  return FunctionType::get(NumberTy, Types, false);
}

Attribute ModuleEmitter::siteAttribute() const {
  return Attribute::get(Context, site::Attribute);
}

bool ModuleEmitter::valueCallsPassSite() const {
  return any_of(Needed.FunctionValues, std::mem_fn(&sema::Function::IsLibrary));
}

} // namespace biplanc::codegen
