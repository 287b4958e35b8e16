//===- ModuleEmitter.cpp - Emitting a whole program -----------------------===//

#include "CodeGen/FunctionEmitter.h"

using namespace llvm;

namespace biplanc::codegen {

ModuleEmitter::ModuleEmitter(Module &M, const sema::Program &Program,
                             const SourceManager &Sources, const Board &Target,
                             const Options &Opts, const Module &Runtime,
                             CheckLog *Log)
    : M(M), Context(M.getContext()), Program(Program), Needed(Program.Needed),
      Sources(Sources), Target(Target), Opts(Opts), Log(Log),
      NumberTy(Type::getIntNTy(Context, Opts.IntBits)),
      ByteTy(Type::getInt8Ty(Context)), FlagTy(Type::getInt1Ty(Context)),
      SizeTy(M.getDataLayout().getIntPtrType(Context)),
      PointerTy(PointerType::getUnqual(Context)),
      FlashSpace(M.getDataLayout().getProgramAddressSpace()),
      StringTy(ArrayType::get(ByteTy, Program.StringSize + 1)),
      Runtime(Runtime) {
  if (Opts.DebugInfo)
    Debug = std::make_unique<DebugInfo>(M, Sources, Opts, Program.StringSize);
  for (auto [Entry, F] : enumerate(Needed.FunctionValues))
    FunctionValues[F] = sema::FirstFunctionValue + Entry;
  for (auto [Entry, Text] : enumerate(Needed.IndexedLiterals))
    LiteralIndexes[Text] = Opts.MaxStrings + Entry;
}

ConstantInt *ModuleEmitter::number(int64_t Value) const {
  return ConstantInt::getSigned(NumberTy, SignExtend64(Value, Opts.IntBits));
}

ConstantInt *ModuleEmitter::flag(bool Value) const {
  return ConstantInt::getBool(Context, Value);
}

Function *ModuleEmitter::runtime(StringRef Name) {
  const Function *Defined = Runtime.getFunction(Name);
  assert(Defined && "the runtime lacks a function that its headers declare");
  return cast<Function>(M.getOrInsertFunction(Name, Defined->getFunctionType(),
                                              Defined->getAttributes())
                            .getCallee());
}

Function *ModuleEmitter::createFunction(FunctionType *Type, const Twine &Name) {
  Function *F = Function::Create(Type, Function::InternalLinkage, Name, M);
  F->setDoesNotThrow();
  // Only functions for the same processor can be inlined into one another.
  const Function *Model = Runtime.getFunction("hal_fault");
  for (StringRef Kind : {"target-cpu", "target-features", "tune-cpu"})
    if (Model->hasFnAttribute(Kind))
      F->addFnAttr(Model->getFnAttribute(Kind));
  return F;
}

void ModuleEmitter::emitFunctionTable() {
  if (Needed.ValueCallSizes.empty())
    return;
  SmallVector<Constant *> Entries;
  for (const sema::Function *F : Needed.FunctionValues)
    Entries.push_back(FunctionEmitter::emitTableEntry(*this, *F));
  auto *Type =
      ArrayType::get(PointerType::get(Context, FlashSpace), Entries.size());
  FunctionTable =
      defineConstant("table.functions", ConstantArray::get(Type, Entries));
}

void ModuleEmitter::emit() {
  emitFunctionTable();
  FunctionEmitter::emitDefinition(*this, *Program.Main);
  for (const sema::Function *F : Program.Functions) {
    if (F->Link != Linkage::Extern)
      FunctionEmitter::emitDefinition(*this, *F);
    if (F->Link == Linkage::Export)
      FunctionEmitter::emitExport(*this, *F);
  }
  FunctionEmitter::emitDispatchers(*this);
  FunctionEmitter::emitStart(*this);
  if (Debug)
    Debug->finish();
}

std::unique_ptr<Module> emitProgram(const sema::Program &Program,
                                    const SourceManager &Sources,
                                    const Board &Target, const Options &Opts,
                                    const Module &Runtime, CheckLog *Log) {
  auto M = std::make_unique<Module>(Sources.path(0), Runtime.getContext());
  M->setTargetTriple(Runtime.getTargetTriple());
  M->setDataLayout(Runtime.getDataLayout());
  ModuleEmitter(*M, Program, Sources, Target, Opts, Runtime, Log).emit();
  return M;
}

} // namespace biplanc::codegen
