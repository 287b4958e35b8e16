//===- Buffers.cpp - Strings, as the IR shows them ------------------------===//

#include "Prove/Buffers.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;

namespace biplanc::prove {

static constexpr StringLiteral TextLength = "bp_text_length";

bool isProgramFunction(const Function &F) {
  StringRef Symbol = F.getName();
  return Symbol.contains('.') &&
         is_contained({"fn", "program", "strings", "value"},
                      Symbol.split('.').first);
}

static TextFunction classify(const Function &F) {
  return StringSwitch<TextFunction>(F.getName())
      .Case(TextLength, TextFunction::Length)
      .Cases({"bp_text_equal", "bp_text_to_number"}, TextFunction::Read)
      .Cases({"bp_string_append", "bp_string_append_unless_full"},
             TextFunction::Append)
      .Case("bp_string_append_byte", TextFunction::AppendByte)
      .Case("bp_string_clear_from", TextFunction::ClearFrom)
      .Case("bp_text_copy", TextFunction::Copy)
      .Case("bp_string_put_number", TextFunction::PutNumber)
      .Default(TextFunction::None);
}

static const Function *calleeOf(const User &U) {
  const auto *Call = dyn_cast<CallInst>(&U);
  return Call ? Call->getCalledFunction() : nullptr;
}

TextFunction textFunctionOf(const User &U) {
  const Function *Callee = calleeOf(U);
  return Callee ? classify(*Callee) : TextFunction::None;
}

static Function &seal(Function &F) {
  F.deleteBody();
  F.setOnlyAccessesArgMemory();
  F.setDoesNotThrow();
  F.setWillReturn();
  F.addFnAttr(Attribute::NoCallback);
  for (Argument &A : F.args())
    if (A.getType()->isPointerTy())
      A.addAttr(
          Attribute::getWithCaptureInfo(F.getContext(), CaptureInfo::none()));
  if (is_contained({TextFunction::Length, TextFunction::Read}, classify(F)))
    F.setOnlyReadsMemory();
  return F;
}

void sealTextFunctions(Module &M) {
  for (Function &F : M)
    if (classify(F) != TextFunction::None)
      seal(F);
}

Function &sealedTextLength(Module &M) {
  IRBuilder<> B(M.getContext());
  FunctionCallee Declared =
      M.getOrInsertFunction(TextLength, B.getIntPtrTy(M.getDataLayout()),
                            B.getPtrTy(), B.getInt1Ty());
  return seal(*cast<Function>(Declared.getCallee()));
}

static bool hasKnownUses(const Value &Address, bool IsStart = true) {
  return all_of(Address.users(), [&](const User *U) {
    if (isa<GEPOperator>(U))
      return hasKnownUses(*U, /*IsStart=*/false);
    if (isa<LoadInst, StoreInst>(U))
      return getLoadStoreType(U)->isIntegerTy(8);
    if (const auto *Fill = dyn_cast<MemSetInst>(U))
      return PatternMatch::match(Fill->getValue(), PatternMatch::m_Zero());
    if (isa<LifetimeIntrinsic>(U) || textFunctionOf(*U) == TextFunction::Copy)
      return true;
    const Function *Callee = calleeOf(*U);
    return IsStart && Callee &&
           (classify(*Callee) != TextFunction::None ||
            Callee->getName() == "bp_print_text");
  });
}

std::vector<Value *> findKnownBuffers(Module &M, const sema::Program &Program) {
  std::vector<Value *> Buffers;
  for (const sema::Variable *V : Program.Needed.Globals) {
    GlobalVariable *G = M.getNamedGlobal("str." + V->Name.substr(1));
    if (!G || V->Holds != sema::Type::String || V->IsShared)
      continue;
    G->removeDeadConstantUsers();
    Buffers.push_back(G);
  }
  Type *BufferTy =
      ArrayType::get(Type::getInt8Ty(M.getContext()), Program.StringSize + 1);
  for (Function &F : M)
    if (isProgramFunction(F))
      for (Instruction &I : instructions(F))
        if (auto *Slot = dyn_cast<AllocaInst>(&I);
            Slot && Slot->getAllocatedType() == BufferTy)
          Buffers.push_back(Slot);
  llvm::erase_if(Buffers, [](const Value *V) { return !hasKnownUses(*V); });
  return Buffers;
}

/// A buffer, a literal or a table of buffers, each with a 0 at its end.
static std::optional<uint64_t> roomIn(const Value &Object) {
  const Type *Stored = nullptr;
  if (const auto *G = dyn_cast<GlobalVariable>(&Object))
    Stored = G->hasLocalLinkage() ? G->getValueType() : nullptr;
  else if (const auto *Slot = dyn_cast<AllocaInst>(&Object))
    Stored = Slot->getAllocatedType();
  for (; Stored && Stored->isArrayTy(); Stored = Stored->getArrayElementType())
    if (Stored->getArrayElementType()->isIntegerTy(8))
      return Stored->getArrayNumElements() - 1;
  return std::nullopt;
}

std::optional<uint64_t> roomAt(const Value &Text) {
  SetVector<const Value *> Objects;
  auto AddThoseOf = [&](const Value *Pointer) {
    SmallVector<const Value *> Found;
    getUnderlyingObjects(Pointer, Found, nullptr, /*MaxLookup=*/0);
    Objects.insert_range(Found);
  };
  AddThoseOf(&Text);

  uint64_t Most = 0;
  for (size_t Next = 0; Next < Objects.size(); ++Next) {
    // A string that was not found is never read.
    if (isa<ConstantPointerNull>(Objects[Next]))
      continue;
    if (std::optional<uint64_t> Room = roomIn(*Objects[Next])) {
      Most = std::max(Most, *Room);
      continue;
    }
    const auto *Parameter = dyn_cast<Argument>(Objects[Next]);
    const Function *F = Parameter ? Parameter->getParent() : nullptr;
    if (!F || !F->hasLocalLinkage() || F->hasAddressTaken())
      return std::nullopt;
    for (const User *Call : F->users())
      AddThoseOf(cast<CallBase>(Call)->getArgOperand(Parameter->getArgNo()));
  }
  return Most;
}

} // namespace biplanc::prove
