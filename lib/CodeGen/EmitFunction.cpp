//===- EmitFunction.cpp - A function's frame, entry and exit --------------===//

#include "Basic/AVRGdb.h"
#include "CodeGen/FunctionEmitter.h"
#include "llvm/Support/SaveAndRestore.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"

using namespace llvm;

namespace biplanc::codegen {

void FunctionEmitter::emitDefinition(ModuleEmitter &ME,
                                     const sema::Function &F) {
  FunctionEmitter FE(ME, ME.function(F));
  FE.emitPrologue(F);
  FE.emitBlock(F.Body);
  FE.emitEpilogue();
  EliminateUnreachableBlocks(*FE.Fn);
}

static StringRef nameOf(const sema::Variable &V) {
  return StringRef(V.Name).ltrim("$:");
}

void FunctionEmitter::emitPrologue(const sema::Function &F) {
  Source = &F;
  Exit = createBlock("exit");
  if (ME.Debug)
    Scope = ME.Debug->describeFunction(F, *Fn);
  // A debugger would step back and forth through scheduled code.
  if (ME.Debug && ME.Opts.Level == OptLevel::O0)
    for (auto Kind : {Attribute::OptimizeNone, Attribute::NoInline})
      Fn->addFnAttr(Kind);
  if (F.IsLibrary) {
    CallerSite = std::prev(Fn->arg_end());
    CallerSite->setName("caller");
  }
  if (&F != ME.Program.Main)
    emitDepthChecks(F);

  Argument *Next = Fn->arg_begin();
  if (F.Returns == sema::Type::String) {
    Next->setName("returned");
    Result = ME.stringAt(Next++);
    clearString(Result);
  } else if (F.Returns == sema::Type::Number) {
    Result = ME.numberAt(createSlot(ME.NumberTy, "returned"));
    store(ME.number(0), Result);
  }

  unsigned Position = 0;
  for (const sema::Variable *Parameter : ME.parametersOf(F)) {
    bool IsString = Parameter->Holds == sema::Type::String;
    Operand Passed = {IsString ? ME.stringAt(nullptr) : ME.numberAt(nullptr)};
    for (const OperandPart &Part : ME.partsOf(*Parameter)) {
      Next->setName(nameOf(*Parameter) + Part.Suffix);
      Passed.*Part.Member = Next++;
    }
    bindParameter(*Parameter, Passed);
    describe(*Parameter, ++Position);
  }

  for (const sema::Variable *Local : F.Locals) {
    Ref &Place = Locals[Local];
    if (Local->Holds == sema::Type::String) {
      Place = ME.stringAt(createSlot(ME.StringTy, nameOf(*Local)));
      clearString(Place);
    } else {
      Place = ME.numberAt(createSlot(ME.NumberTy, nameOf(*Local)));
      store(ME.number(0), Place);
    }
    describe(*Local);
  }
  if (F.IsRecursive)
    offerHandlersATurn();
  lendStrings(F);
  PreservedAtExit = Preserved.size();
}

void FunctionEmitter::bindParameter(const sema::Variable &Parameter,
                                    const Operand &Passed) {
  Ref &Place = Locals[&Parameter];
  if (!Passed.Number) {
    Place = Passed;
    Place.IsShared = Parameter.IsShared;
    return;
  }
  if (Parameter.StandsInFor) {
    Place = ME.global(*Parameter.StandsInFor);
    preserve(Place.Start, ME.NumberTy, Place.IsShared);
  } else {
    Place = ME.numberAt(createSlot(ME.NumberTy, nameOf(Parameter) + ".slot"));
  }
  store(Passed.Number, Place);
}

/// For each parameter, with null for one that is not a number passed by value.
static SmallVector<Value *, 2> numbersPassed(ModuleEmitter &ME,
                                             const sema::Function &F) {
  SmallVector<Value *, 2> Numbers;
  unsigned Next = F.Returns == sema::Type::String;
  for (const sema::Variable *Parameter : F.Parameters) {
    auto Parts = ME.partsOf(*Parameter);
    bool IsNumber = Parts.front().Member == &Operand::Number;
    Numbers.push_back(IsNumber ? ME.function(F)->getArg(Next) : nullptr);
    Next += Parts.size();
  }
  return Numbers;
}

void FunctionEmitter::emitDepthChecks(const sema::Function &F) {
  if (!ME.Opts.Checked)
    return;
  if (F.IsRecursive)
    check(B.CreateNot(callRuntime("hal_stack_exhausted")),
          {Demand::Stack, F.Loc, numbersPassed(ME, F)});
  if (std::optional<unsigned> MaxDepth = ME.Opts.MaxDepth) {
    IntegerType *DepthTy = B.getIntNTy(isUInt<16>(*MaxDepth) ? 16 : 32);
    Value *Counter = ME.variable("call.depth", DepthTy);
    preserve(Counter, DepthTy);
    Value *Depth = B.CreateLoad(DepthTy, Counter);
    check(B.CreateICmpULT(Depth, ConstantInt::get(DepthTy, *MaxDepth)),
          {Demand::Depth, F.Loc});
    B.CreateStore(B.CreateAdd(Depth, ConstantInt::get(DepthTy, 1)), Counter);
  }
}

void FunctionEmitter::emitEpilogue() {
  enterBlock(Exit);
  restorePreserved(0);
  // A handler may have written to a string that the caller has passed.
  if (any_of(make_first_range(LentIndexes),
             std::mem_fn(&sema::Variable::IsShared)))
    forgetMemory();
  if (Source->Returns == sema::Type::Number)
    B.CreateRet(load(Result));
  else
    B.CreateRetVoid();
}

void FunctionEmitter::preserve(Value *Address, Type *Type, bool IsShared) {
  AllocaInst *Saved = createSlot(Type, "saved");
  B.CreateStore(loadFrom(Address, Type, IsShared), Saved);
  Preserved.push_back({Address, Saved, IsShared});
}

void FunctionEmitter::restorePreserved(size_t Keep) {
  // Part of the way out may lie beyond an `atomic`.
  SaveAndRestore MayBeFree(IsHeld, false);
  for (auto [Address, Saved, IsShared] : reverse(drop_begin(Preserved, Keep))) {
    Value *Before = B.CreateLoad(Saved->getAllocatedType(), Saved);
    if (Address)
      storeTo(Address, Before, IsShared);
    else
      callRuntime("hal_release", Before);
  }
}

void FunctionEmitter::locate(SourceLoc Loc) {
  if (Scope)
    B.SetCurrentDebugLocation(ME.Debug->locationOf(Loc, Scope));
}

Value *FunctionEmitter::debuggersAddress(const Ref &Place) {
  if (ME.Target.Arch != Architecture::AVR)
    return Place.Start;
  return B.CreatePtrAdd(Place.Start,
                        B.CreateSelect(Place.InFlash,
                                       B.getInt16(avrgdb::FlashAsData),
                                       B.getInt16(0)));
}

void FunctionEmitter::describe(const sema::Variable &V, unsigned Position) {
  // The optimiser narrows and moves locals too freely to say where they are.
  if (!Scope || ME.Opts.Level != OptLevel::O0 || V.StandsInFor)
    return;
  const Ref &Place = Locals.at(&V);
  DebugInfo::Slots Where = {Place.Start};
  if (!isa<AllocaInst>(Place.Start)) {
    auto Keep = [&](Value *Kept, const Twine &Name) {
      AllocaInst *Slot = createSlot(Kept->getType(), Name);
      B.CreateStore(Kept, Slot);
      return Slot;
    };
    Where = {Keep(debuggersAddress(Place), "address"), /*IsIndirect=*/true};
    if (isa_and_nonnull<Argument>(Place.Count))
      Where.Count = Keep(Place.Count, "count");
  }
  ME.Debug->describeLocal(V, Position, Where, Scope, B.GetInsertBlock());
}

} // namespace biplanc::codegen
