//===- Lengths.cpp - Showing the range analysis how long texts are --------===//
//
// A text's length is a property of bytes in memory, of which ranges say
// nothing. So a buffer whose every use is known gets integers beside it, which
// each write brings up to date.
//
// The runtime's functions for strings stay as opaque calls, and what they give
// is worked out again from the lengths, as runtime/core/core.h defines it.
//
//===----------------------------------------------------------------------===//

#include "Prove/Buffers.h"
#include "Prove/Steps.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/Utils/Local.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;

namespace biplanc::prove {

namespace {
class LengthModel {
public:
  LengthModel(Module &M, const sema::Program &Program)
      : M(M), Program(Program), B(M.getContext()),
        SizeTy(B.getIntPtrTy(M.getDataLayout())) {}
  void run();

private:
  struct Shadow {
    Value *Buffer;
    Value *Length;
    /// All bytes from here on are 0. Null unless the program can see them.
    Value *Extent;
  };

  Value *bytes(uint64_t Count) const { return ConstantInt::get(SizeTy, Count); }
  Value *addCell(Value &Buffer);
  const Shadow *shadowOf(Value *Address) const;
  Value *offsetOf(Value *Address);
  Value *atMost(Value *Count, Value *Bound);
  Value *measure(Value *Text, Value *InFlash);
  Value *lengthOf(Value *Text, Value *InFlash);
  Value *raiseExtent(const Shadow &S, Value *End);
  void remeasure(const Shadow &S, Instruction &Write, Value *Bound);

  void modelAppend(CallInst &Call);
  void modelAppendByte(CallInst &Call);
  void modelPutNumber(CallInst &Call);
  void modelCall(CallInst &Call);
  void modelLoad(LoadInst &Load);
  void modelStore(StoreInst &Store);

  Module &M;
  const sema::Program &Program;
  IRBuilder<> B;
  IntegerType *SizeTy;
  DenseMap<const Value *, Shadow> Shadows;
};
} // namespace

/// A global starts empty, and a local is written before it is read.
Value *LengthModel::addCell(Value &Buffer) {
  auto *Slot = dyn_cast<AllocaInst>(&Buffer);
  if (!Slot)
    return new GlobalVariable(M, SizeTy, /*isConstant=*/false,
                              GlobalValue::InternalLinkage,
                              Constant::getNullValue(SizeTy), "var.shadow");
  B.SetInsertPoint(Slot);
  return B.CreateStore(bytes(Program.StringSize), B.CreateAlloca(SizeTy))
      ->getPointerOperand();
}

const LengthModel::Shadow *LengthModel::shadowOf(Value *Address) const {
  auto Found = Shadows.find(getUnderlyingObject(Address, /*MaxLookup=*/0));
  return Found == Shadows.end() ? nullptr : &Found->second;
}

Value *LengthModel::offsetOf(Value *Address) {
  auto *Step = dyn_cast<GEPOperator>(Address);
  if (!Step)
    return bytes(0);
  Value *Own = emitGEPOffset(&B, M.getDataLayout(), Step, true);
  return B.CreateAdd(offsetOf(Step->getPointerOperand()), Own);
}

/// For a bound that is true. Unlike an assumption, it goes where the value
/// goes.
Value *LengthModel::atMost(Value *Count, Value *Bound) {
  return B.CreateBinaryIntrinsic(Intrinsic::umin, Count, Bound);
}

Value *LengthModel::measure(Value *Text, Value *InFlash) {
  Value *Count = B.CreateCall(&sealedTextLength(M), {Text, InFlash});
  std::optional<uint64_t> Room = roomAt(*Text);
  return Room && *Room <= SizeTy->getBitMask() ? atMost(Count, bytes(*Room))
                                               : Count;
}

Value *LengthModel::lengthOf(Value *Text, Value *InFlash) {
  if (StringRef Literal; getConstantStringInfo(Text, Literal))
    return bytes(Literal.size() & SizeTy->getBitMask());
  const Shadow *S = shadowOf(Text);
  if (!S)
    return measure(Text, InFlash);
  // A minimum here would hide that a loop adds 1 with each turn.
  Value *Kept = B.CreateLoad(SizeTy, S->Length);
  B.CreateAssumption(B.CreateICmpULE(Kept, bytes(Program.StringSize)));
  return Kept;
}

Value *LengthModel::raiseExtent(const Shadow &S, Value *End) {
  Value *Raised = B.CreateBinaryIntrinsic(Intrinsic::umax, End,
                                          B.CreateLoad(SizeTy, S.Extent));
  return B.CreateStore(Raised, S.Extent)->getValueOperand();
}

void LengthModel::remeasure(const Shadow &S, Instruction &Write, Value *Bound) {
  B.SetInsertPoint(Write.getNextNode());
  B.CreateStore(atMost(measure(S.Buffer, B.getFalse()), Bound), S.Length);
}

/// Any length that is too great fails alike, and this one tells the user more.
void LengthModel::modelAppend(CallInst &Call) {
  auto Widen = [&](Value *V) { return B.CreateZExt(V, B.getInt64Ty()); };
  Value *More = Widen(lengthOf(Call.getArgOperand(2), Call.getArgOperand(3)));
  Value *Sum = B.CreateNUWAdd(Widen(Call.getArgOperand(1)), More);
  Value *Most = B.getInt64(SizeTy->getBitMask() / 2);
  Call.replaceAllUsesWith(B.CreateTrunc(
      B.CreateBinaryIntrinsic(Intrinsic::umin, Sum, Most), SizeTy));
}

void LengthModel::modelAppendByte(CallInst &Call) {
  Value *Before = lengthOf(Call.getArgOperand(0), B.getFalse());
  Value *Adds = B.CreateIsNotNull(Call.getArgOperand(1));
  Call.replaceAllUsesWith(B.CreateOr(
      B.CreateICmpULT(Before, bytes(Program.StringSize)), B.CreateNot(Adds)));
  const Shadow *S = shadowOf(Call.getArgOperand(0));
  if (!S)
    return;
  Value *After = B.CreateNUWAdd(Before, B.CreateZExt(Adds, SizeTy));
  B.CreateStore(After, S->Length);
  if (S->Extent)
    B.CreateStore(After, S->Extent);
}

void LengthModel::modelPutNumber(CallInst &Call) {
  APInt Longest = APInt::getSignedMinValue(
      Call.getArgOperand(2)->getType()->getIntegerBitWidth());
  Value *End = B.CreateAdd(Call.getArgOperand(1),
                           bytes(toString(Longest, 10, true).size()));
  Value *SurelyFits = B.CreateICmpULE(End, bytes(Program.StringSize));
  // Digits that do not fit are not written, and the text stays as it was.
  End = B.CreateSelect(SurelyFits, End, bytes(Program.StringSize));
  if (const Shadow *S = shadowOf(Call.getArgOperand(0))) {
    if (S->Extent)
      raiseExtent(*S, End);
    remeasure(*S, Call, End);
  }
  Instruction *Fits = BinaryOperator::CreateOr(SurelyFits, SurelyFits, "",
                                               std::next(Call.getIterator()));
  Call.replaceAllUsesWith(Fits);
  Fits->setOperand(0, &Call);
}

void LengthModel::modelCall(CallInst &Call) {
  switch (textFunctionOf(Call)) {
  case TextFunction::Length:
    return Call.replaceAllUsesWith(
        lengthOf(Call.getArgOperand(0), Call.getArgOperand(1)));
  case TextFunction::Append:
    return modelAppend(Call);
  case TextFunction::AppendByte:
    return modelAppendByte(Call);
  case TextFunction::PutNumber:
    return modelPutNumber(Call);
  case TextFunction::ClearFrom:
    if (const Shadow *S = shadowOf(Call.getArgOperand(0))) {
      if (S->Extent)
        B.CreateStore(Call.getArgOperand(1), S->Extent);
      remeasure(*S, Call, Call.getArgOperand(1));
    }
    return;
  default:
    // `restart` fills a buffer with 0s.
    if (const Shadow *S =
            isa<MemSetInst>(Call) ? shadowOf(Call.getArgOperand(0)) : nullptr)
      remeasure(*S, Call, B.CreateLoad(SizeTy, S->Length));
  }
}

void LengthModel::modelLoad(LoadInst &Load) {
  const Shadow *S = shadowOf(Load.getPointerOperand());
  if (!S || !S->Extent)
    return;
  Value *IsWithin = B.CreateICmpULT(offsetOf(Load.getPointerOperand()),
                                    B.CreateLoad(SizeTy, S->Extent));
  Load.replaceAllUsesWith(
      B.CreateSelect(IsWithin, B.Insert(Load.clone()), B.getInt8(0)));
}

void LengthModel::modelStore(StoreInst &Store) {
  const Shadow *S = shadowOf(Store.getPointerOperand());
  if (!S)
    return;
  Value *Offset = offsetOf(Store.getPointerOperand());
  if (PatternMatch::match(Store.getValueOperand(), PatternMatch::m_Zero()))
    remeasure(*S, Store, Offset);
  else if (S->Extent)
    remeasure(*S, Store, raiseExtent(*S, B.CreateAdd(Offset, bytes(1))));
  else
    remeasure(*S, Store, bytes(Program.StringSize));
}

void LengthModel::run() {
  std::vector<Instruction *> Original;
  for (Function &F : M)
    append_range(Original, make_pointer_range(instructions(F)));
  for (Value *Buffer : findKnownBuffers(M, Program))
    Shadows[Buffer] = {Buffer, addCell(*Buffer),
                       Program.Needed.StringBytes ? addCell(*Buffer) : nullptr};
  for (Instruction *I : Original) {
    B.SetInsertPoint(I);
    if (auto *Call = dyn_cast<CallInst>(I))
      modelCall(*Call);
    else if (auto *Load = dyn_cast<LoadInst>(I))
      modelLoad(*Load);
    else if (auto *Store = dyn_cast<StoreInst>(I))
      modelStore(*Store);
  }
}

void modelLengths(Module &M, const sema::Program &Program) {
  LengthModel(M, Program).run();
}

} // namespace biplanc::prove
