//===- PageArrays.cpp - Indexing small arrays with one byte ---------------===//
//
// Arrays are laid at the start of RAM, as far as the first 256-byte boundary.
// The upper byte of an element's address is then a constant, and `ldd` adds the
// place of the array. So arrays that are indexed alike share one pointer.
//
//===----------------------------------------------------------------------===//

#include "Transforms/AVR/MachinePasses.h"
#include "Transforms/Passes.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Operator.h"
#include "llvm/Transforms/Utils/ModuleUtils.h"
#include <cmath>
#include <map>

using namespace llvm;

namespace biplanc {

static constexpr uint64_t PageBytes = 256;
/// A displacement goes up to 63, and an element has up to 8 bytes.
static constexpr int64_t MostDisplaced = 56;

namespace {
struct Access {
  Instruction *By;
  SmallMapVector<Value *, APInt, 4> Terms = {};
  APInt Fixed = APInt::getZero(16);
};

struct Array {
  std::vector<Access> Accesses;
  double Weight = 0;
};
} // namespace

/// Gives the array of a load or store at a computed index.
static GlobalVariable *takeApart(Access &Of) {
  Value *Address = getLoadStorePointerOperand(Of.By);
  if (!Address || Address->getType()->getPointerAddressSpace() ||
      Of.By->getDataLayout().getTypeStoreSize(getLoadStoreType(Of.By)) > 8)
    return nullptr;
  for (; auto *Step = dyn_cast<GEPOperator>(Address);
       Address = Step->getPointerOperand())
    if (!Step->collectOffset(Of.By->getDataLayout(), 16, Of.Terms, Of.Fixed))
      return nullptr;
  auto *G = dyn_cast<GlobalVariable>(Address);
  return G && !Of.Terms.empty() && G->hasLocalLinkage() && !G->isConstant() &&
                 !G->hasSection() && G->getInitializer()->isNullValue() &&
                 G->getAlign().valueOrOne() == 1
             ? G
             : nullptr;
}

static void redirect(const Access &Of, int64_t Start) {
  IRBuilder<> B(Of.By);
  Value *Low = nullptr;
  bool GoesUp = true;
  for (auto &[Index, Scale] : Of.Terms) {
    GoesUp &=
        Scale.isNonNegative() && Scale.getActiveBits() <= 7 &&
        computeKnownBits(Index, Of.By->getDataLayout()).countMaxActiveBits() <=
            8;
    Value *Term = B.CreateMul(B.CreateSExtOrTrunc(Index, B.getInt8Ty()),
                              B.getInt(Scale.trunc(8)));
    Low = Low ? B.CreateAdd(Low, Term) : Term;
  }
  // The pointer itself has to stay within the page, or the sum would carry.
  int64_t Displacement = Start % int64_t(PageBytes) % MostDisplaced;
  if (int64_t Whole = Displacement + Of.Fixed.getSExtValue();
      GoesUp && Of.Terms.size() == 1 && Whole >= 0 && Whole <= MostDisplaced)
    Displacement = Whole;
  Low = B.CreateAdd(
      Low, B.getInt8(uint8_t(Start + Of.Fixed.getSExtValue() - Displacement)));
  // LLVM's loop passes would widen the byte again, if they saw it extended.
  Of.By->setOperand(
      isa<StoreInst>(Of.By),
      B.CreatePtrAdd(B.CreateIntToPtr(Low, B.getPtrTy()),
                     B.getInt16(alignDown(Start, PageBytes) + Displacement)));
}

static MapVector<GlobalVariable *, Array> findArrays(Module &M) {
  static constexpr double UsualTurns = 8;
  MapVector<GlobalVariable *, Array> Arrays;
  for (Function &F : M) {
    if (F.isDeclaration())
      continue;
    LoopInfo Loops((DominatorTree(F)));
    for (Instruction &I : instructions(F)) {
      Access Found = {&I};
      if (GlobalVariable *G = takeApart(Found)) {
        Arrays[G].Accesses.push_back(std::move(Found));
        Arrays[G].Weight +=
            std::pow(UsualTurns, Loops.getLoopDepth(I.getParent()));
      }
    }
  }
  return Arrays;
}

PreservedAnalyses PageArraysPass::run(Module &M, ModuleAnalysisManager &) {
  const auto *Start =
      mdconst::extract_or_null<ConstantInt>(M.getModuleFlag(avr::RAMStartFlag));
  if (!Start)
    return PreservedAnalyses::all();
  auto SizeOf = [&](const GlobalVariable *G) -> uint64_t {
    return M.getDataLayout().getTypeAllocSize(G->getValueType());
  };
  MapVector<GlobalVariable *, Array> Arrays = findArrays(M);
  std::multimap<double, GlobalVariable *, std::greater<>> Ranked;
  for (auto &[G, Uses] : Arrays)
    Ranked.emplace(Uses.Weight / double(SizeOf(G) + 1), G);

  uint64_t Next = Start->getZExtValue(), End = alignTo(Next + 1, PageBytes);
  SmallVector<GlobalValue *> Paged;
  for (GlobalVariable *G : make_second_range(Ranked)) {
    if (!SizeOf(G) || Next + SizeOf(G) > End)
      continue;
    for (const Access &Each : Arrays[G].Accesses)
      redirect(Each, int64_t(Next));
    Next += SizeOf(G);
    // A section has its variables in the module's order.
    G->setSection(".bss.bp_page");
    G->setAlignment(Align(1));
    M.removeGlobalVariable(G);
    M.insertGlobalVariable(G);
    Paged.push_back(G);
  }
  appendToCompilerUsed(M, Paged);
  return preservedUnless(!Paged.empty());
}

} // namespace biplanc
