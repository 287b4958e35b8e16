//===- PromoteGlobals.cpp - Keeping globals in registers ------------------===//
//
// BIPLAN's main program has no locals, and most functions work on globals too.
// LLVM leaves those in memory wherever a call might reach a device. This pass
// knows which globals each call can touch, and gives the others a local copy:
// for the whole of a function that never returns, and otherwise for each loop.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Passes.h"
#include "Transforms/Ranges/Reach.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SmallVectorExtras.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/Transforms/Utils/LoopSimplify.h"
#include "llvm/Transforms/Utils/PromoteMemToReg.h"

using namespace llvm;

namespace biplanc {

namespace {
/// The accesses to one global in one function.
class Promotion {
public:
  Promotion(GlobalVariable &G, ArrayRef<Instruction *> Accesses,
            const DenseSet<const Instruction *> &Touching,
            SmallVectorImpl<AllocaInst *> &Copies);

  bool promoteInFunction(Function &F);
  void promoteInLoops(const LoopInfo &Loops);

private:
  AllocaInst *redirect(ArrayRef<Instruction *> Inside, Instruction *Entry);
  bool promoteIn(const Loop &L);

  GlobalVariable &G;
  ArrayRef<Instruction *> Accesses;
  SmallPtrSet<const BasicBlock *, 8> Barriers;
  SmallVectorImpl<AllocaInst *> &Copies;
};
} // namespace

Promotion::Promotion(GlobalVariable &G, ArrayRef<Instruction *> Accesses,
                     const DenseSet<const Instruction *> &Touching,
                     SmallVectorImpl<AllocaInst *> &Copies)
    : G(G), Accesses(Accesses), Copies(Copies) {
  for (const Instruction *Call : Touching)
    if (Call->getFunction() == Accesses.front()->getFunction())
      Barriers.insert(Call->getParent());
}

AllocaInst *Promotion::redirect(ArrayRef<Instruction *> Inside,
                                Instruction *Entry) {
  IRBuilder<> B(Entry);
  AllocaInst *Copy = IRBuilder<>(&Entry->getFunction()->front().front())
                         .CreateAlloca(G.getValueType(), nullptr, G.getName());
  B.CreateStore(B.CreateLoad(G.getValueType(), &G), Copy);
  for (Instruction *Access : Inside)
    Access->replaceUsesOfWith(&G, Copy);
  return Copies.emplace_back(Copy);
}

bool Promotion::promoteInFunction(Function &F) {
  if (!F.doesNotReturn() || !Barriers.empty())
    return false;
  redirect(Accesses, &*F.front().getFirstNonPHIOrDbgOrAlloca());
  return true;
}

bool Promotion::promoteIn(const Loop &L) {
  if (!L.getLoopPreheader() || !L.hasDedicatedExits() ||
      any_of(Barriers,
             [&](const BasicBlock *Block) { return L.contains(Block); }))
    return false;
  auto Inside = to_vector(make_filter_range(
      Accesses, [&](const Instruction *Access) { return L.contains(Access); }));
  AllocaInst *Copy = redirect(Inside, L.getLoopPreheader()->getTerminator());
  if (none_of(Inside, IsaPred<StoreInst>))
    return true;

  SmallVector<BasicBlock *> Exits;
  L.getUniqueExitBlocks(Exits);
  for (BasicBlock *Exit : Exits) {
    // A run-time error ends the program, and leaves nobody to read the global.
    if (isa<UnreachableInst>(Exit->getTerminator()) &&
        !Barriers.contains(Exit) && none_of(Accesses, [&](Instruction *I) {
          return I->getParent() == Exit;
        }))
      continue;
    IRBuilder<> B(Exit, Exit->getFirstInsertionPt());
    B.CreateStore(B.CreateLoad(G.getValueType(), Copy), &G);
  }
  return true;
}

/// Takes the outermost loop that it can round each access.
void Promotion::promoteInLoops(const LoopInfo &Loops) {
  for (Instruction *Access : Accesses) {
    SmallVector<const Loop *> Nest;
    for (const Loop *L = Loops.getLoopFor(Access->getParent()); L;
         L = L->getParentLoop())
      Nest.push_back(L);
    for (const Loop *L : reverse(Nest))
      if (getLoadStorePointerOperand(Access) != &G || promoteIn(*L))
        break;
  }
}

static bool isPlainVariable(const GlobalVariable &G) {
  return G.hasLocalLinkage() && !G.isConstant() &&
         G.getValueType()->isIntegerTy() &&
         all_of(G.users(), [&](const User *U) {
           return getLoadStorePointerOperand(U) == &G &&
                  getLoadStoreType(U) == G.getValueType() &&
                  !cast<Instruction>(U)->isVolatile() &&
                  !cast<Instruction>(U)->isAtomic();
         });
}

PreservedAnalyses PromoteGlobalsPass::run(Module &M, ModuleAnalysisManager &) {
  CallTargets Targets(M);
  Reach Calls(M, Targets);
  using AccessesByGlobal =
      MapVector<GlobalVariable *, SmallVector<Instruction *>>;
  MapVector<Function *, AccessesByGlobal> Accesses;
  DenseMap<GlobalVariable *, DenseSet<const Instruction *>> Touching;
  for (GlobalVariable &G : M.globals()) {
    G.removeDeadConstantUsers();
    if (!isPlainVariable(G))
      continue;
    auto All = map_to_vector(G.users(), CastTo<Instruction>);
    std::optional<Reach::Calls> Found = Calls.callsMaking(All);
    if (!Found)
      continue;
    Touching[&G] = std::move(*Found);
    for (Instruction *Access : All)
      Accesses[Access->getFunction()][&G].push_back(Access);
  }

  for (auto &[F, ByGlobal] : Accesses) {
    DominatorTree Dominators(*F);
    LoopInfo Loops(Dominators);
    for (Loop *L : Loops)
      simplifyLoop(L, &Dominators, &Loops, nullptr, nullptr, nullptr, false);
    SmallVector<AllocaInst *> Copies;
    for (auto &[G, OfGlobal] : ByGlobal)
      if (Promotion P(*G, OfGlobal, Touching[G], Copies);
          !P.promoteInFunction(*F))
        P.promoteInLoops(Loops);
    PromoteMemToReg(Copies, Dominators);
  }
  return preservedUnless(!Accesses.empty());
}

} // namespace biplanc
