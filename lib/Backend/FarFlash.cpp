//===- FarFlash.cpp - Flash beyond the reach of AVR's pointers ------------===//
//
// A pointer has 16 bits, so it reaches constants in the first 64 KB of flash
// and functions in the first 128 KB. runtime/avr/link.ld puts the constants
// first, and then a trampoline for each function whose address is taken.
//
//===----------------------------------------------------------------------===//

#include "Backend/Stages.h"
#include "Transforms/AVR/MachinePasses.h"
#include "Transforms/Passes.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InlineAsm.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace biplanc::backend {

static constexpr uint64_t ConstantReach = 1 << 16;
static constexpr uint64_t FunctionReach = 1 << 17;
static constexpr uint64_t VectorBytes = 4;

/// Whether only pgm_get_far_address() is given \p Address, or a part of it.
static bool isOnlyReadFromAfar(const Constant &Address) {
  return all_of(Address.users(), [](const User *U) {
    if (const auto *Part = dyn_cast<ConstantExpr>(U))
      return isOnlyReadFromAfar(*Part);
    const auto *Call = dyn_cast<CallBase>(U);
    return Call && Call->isInlineAsm() &&
           cast<InlineAsm>(Call->getCalledOperand())
               ->getAsmString()
               .contains("hh8(");
  });
}

static Error checkConstants(const Module &M, const Job &J) {
  const DataLayout &Layout = M.getDataLayout();
  uint64_t Bytes = 0;
  for (const GlobalVariable &G : M.globals()) {
    if (G.getAddressSpace() > Layout.getProgramAddressSpace())
      return createStringError("C puts '" + G.getName() +
                               "' in a numbered bank of flash, which biplanc "
                               "does not lay out; use __flash");
    if (G.getAddressSpace() == Layout.getProgramAddressSpace())
      Bytes += Layout.getTypeAllocSize(G.getValueType());
  }
  uint64_t Room = ConstantReach - VectorBytes * J.Target.VectorSlots;
  if (Bytes <= Room)
    return Error::success();
  return createStringError(formatv(
      "{0} needs {1} bytes of flash for text and constant arrays, but {2} can "
      "read only {3} such bytes; shorten them, use arrays of bytes, or use a "
      "Cortex-M board",
      J.Sources.path(0), Bytes, J.Target.Name, Room));
}

/// Assembly that names a function does so by a full address.
static bool isPointerToFunction(const Use &U) {
  if (const auto *Call = dyn_cast<CallBase>(U.getUser()))
    return !Call->isCallee(&U) && !Call->isInlineAsm();
  return !isa<GlobalAlias>(U.getUser());
}

bool isPointedTo(const Function &F) {
  return any_of(F.uses(), isPointerToFunction) &&
         F.hasAddressTaken(nullptr, false, true, /*IgnoreLLVMUsed=*/true);
}

/// A call, where a jump would do, keeps the call graph true for the stack's
/// bound.
static void addTrampoline(Function &Far) {
  Function *Near = Function::Create(
      Far.getFunctionType(), Function::InternalLinkage, Far.getAddressSpace(),
      "trampoline." + Far.getName(), Far.getParent());
  Near->setSection(".trampolines." + Far.getName().str());
  Near->setCallingConv(Far.getCallingConv());
  Near->setAttributes(Far.getAttributes());
  Near->removeFnAttr(Attribute::Naked);
  Far.replaceUsesWithIf(Near, isPointerToFunction);

  IRBuilder<> B(BasicBlock::Create(Far.getContext(), "", Near));
  CallInst *Call = B.CreateCall(
      &Far, SmallVector<Value *>(make_pointer_range(Near->args())));
  Call->setCallingConv(Far.getCallingConv());
  if (Call->getType()->isVoidTy())
    B.CreateRetVoid();
  else
    B.CreateRet(Call);
}

/// A far read sets RAMPZ first, and LLVM's handlers do not put it back.
static void keepFlashBank(Function &Handler) {
  static constexpr uint16_t RAMPZ = 0x5B;
  if (none_of(instructions(Handler), IsaPred<CallBase>))
    return;
  IRBuilder<> B(&*Handler.front().getFirstNonPHIOrDbgOrAlloca());
  Value *Register = B.CreateIntToPtr(B.getInt16(RAMPZ), B.getPtrTy());
  Value *Bank = B.CreateLoad(B.getInt8Ty(), Register, /*isVolatile=*/true);
  for (BasicBlock &Block : Handler)
    if (auto *Return = dyn_cast<ReturnInst>(Block.getTerminator()))
      IRBuilder<>(Return).CreateStore(Bank, Register, /*isVolatile=*/true);
}

Error keepWithinReach(Module &M, const Job &J) {
  if (J.Target.Arch != Architecture::AVR || J.Target.FlashSize <= ConstantReach)
    return Error::success();
  for (GlobalVariable &G : M.globals())
    if (G.hasLocalLinkage() && G.getSection().starts_with(".progmem") &&
        isOnlyReadFromAfar(G))
      G.setSection(".far_constants");
  if (Error Failure = checkConstants(M, J))
    return Failure;
  // BIPLAN itself never reads from afar.
  if (!J.CFiles.empty() || !J.Objects.empty())
    for (Function &F : M)
      if (avr::isHandler(F) && !F.hasFnAttribute(Attribute::Naked))
        keepFlashBank(F);
  if (J.Target.FlashSize <= FunctionReach)
    return Error::success();

  SmallVector<Function *> Pointed;
  for (Function &F : M)
    if (isPointedTo(F) && !F.hasSection() && !F.hasExternalWeakLinkage() &&
        !F.hasFnAttribute("signal"))
      Pointed.push_back(&F);
  for (Function *F : Pointed) {
    // Variable arguments cannot be passed on, so the function itself moves.
    if (F->isVarArg())
      F->setSection(".trampolines." + F->getName().str());
    else
      addTrampoline(*F);
  }
  return Error::success();
}

void lowerFlashAccesses(Module &M, const Job &J) {
  if (J.Target.Arch == Architecture::AVR)
    cantFail(runPipeline("lower-flash-reads,address-flash-in-bytes", M));
}

} // namespace biplanc::backend
