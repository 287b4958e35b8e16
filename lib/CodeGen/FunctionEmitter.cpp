//===- FunctionEmitter.cpp - What all constructs are built from -----------===//

#include "CodeGen/FunctionEmitter.h"

using namespace llvm;

namespace biplanc::codegen {

FunctionEmitter::FunctionEmitter(ModuleEmitter &ME, Function *Fn)
    : ME(ME), Fn(Fn), B(BasicBlock::Create(ME.Context, "entry", Fn)) {}

BasicBlock *FunctionEmitter::createBlock(const Twine &Name) {
  return BasicBlock::Create(ME.Context, Name);
}

/// Blocks are placed as they are entered, which is the order of the source.
void FunctionEmitter::enterBlock(BasicBlock *Block) {
  if (!B.GetInsertBlock()->getTerminator())
    B.CreateBr(Block);
  Block->insertInto(Fn);
  B.SetInsertPoint(Block);
}

void FunctionEmitter::jumpTo(BasicBlock *Target) {
  B.CreateBr(Target);
  enterBlock(createBlock("unreached"));
}

AllocaInst *FunctionEmitter::createSlot(Type *Type, const Twine &Name) {
  BasicBlock &Entry = Fn->getEntryBlock();
  return IRBuilder<>(&Entry, Entry.begin()).CreateAlloca(Type, nullptr, Name);
}

Value *FunctionEmitter::choose(Value *Condition, Emitter Then, Emitter Else) {
  if (auto *Known = dyn_cast<ConstantInt>(Condition))
    return Known->isOne() ? Then() : Else();

  BasicBlock *ThenBlock = createBlock("then");
  BasicBlock *ElseBlock = createBlock("else");
  BasicBlock *End = createBlock("end");
  B.CreateCondBr(Condition, ThenBlock, ElseBlock);
  auto EmitArm = [&](BasicBlock *Block, Emitter Arm) {
    enterBlock(Block);
    Value *Given = Arm();
    return std::pair(Given, B.CreateBr(End)->getParent());
  };
  auto [ThenValue, ThenEnd] = EmitArm(ThenBlock, Then);
  auto [ElseValue, ElseEnd] = EmitArm(ElseBlock, Else);
  enterBlock(End);
  if (!ThenValue || ThenValue->getType()->isVoidTy())
    return nullptr;
  PHINode *Chosen = B.CreatePHI(ThenValue->getType(), 2);
  Chosen->addIncoming(ThenValue, ThenEnd);
  Chosen->addIncoming(ElseValue, ElseEnd);
  return Chosen;
}

void FunctionEmitter::emitIf(Value *Condition, function_ref<void()> Then) {
  if (auto *Known = dyn_cast<ConstantInt>(Condition); Known && Known->isZero())
    return;
  BasicBlock *ThenBlock = createBlock("then");
  BasicBlock *End = createBlock("end");
  B.CreateCondBr(Condition, ThenBlock, End);
  enterBlock(ThenBlock);
  Then();
  enterBlock(End);
}

Value *FunctionEmitter::createCall(Function *Callee,
                                   ArrayRef<Value *> Arguments) {
  CallInst *Call = B.CreateCall(Callee, Arguments);
  if (InLongList)
    Call->setIsNoInline();
  return Call;
}

Value *FunctionEmitter::callRuntime(StringRef Name,
                                    ArrayRef<Value *> Arguments) {
  // A build may read a text once or twice, so a proof has to allow for a
  // handler in between.
  if (ME.Log && StatementSharesString && Name.starts_with("bp_string_"))
    forgetMemory();
  Function *Callee = ME.runtime(Name);
  SmallVector<Value *> Converted;
  for (auto [Given, Taken] : zip_equal(Arguments, Callee->args()))
    Converted.push_back(Given->getType()->isIntegerTy()
                            ? B.CreateZExtOrTrunc(Given, Taken.getType())
                            : Given);
  return createCall(Callee, Converted);
}

Value *FunctionEmitter::toNumber(Value *Integer, bool IsSigned) {
  return B.CreateIntCast(Integer, ME.NumberTy, IsSigned);
}

Value *FunctionEmitter::assumeWithin(Value *Number, Value *Lowest,
                                     Value *Highest) {
  B.CreateAssumption(B.CreateICmpSGE(Number, Lowest));
  B.CreateAssumption(B.CreateICmpSLE(Number, Highest));
  return Number;
}

} // namespace biplanc::codegen
