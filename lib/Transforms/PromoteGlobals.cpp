//===- PromoteGlobals.cpp - Keeping globals in registers ------------------===//
//
// BIPLAN's main program has no locals, and most functions work on globals too.
// LLVM leaves those in memory wherever a call might reach a device. This pass
// knows which globals each call can touch, and gives the others a local copy:
// for the whole of a function that never returns, and otherwise for each loop.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Passes.h"
#include "Transforms/Ranges/CallTargets.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InlineAsm.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/Transforms/Utils/LoopSimplify.h"
#include "llvm/Transforms/Utils/PromoteMemToReg.h"

using namespace llvm;

namespace biplanc {

namespace {
/// Finds the calls during which a global can be read or written.
class Reach {
public:
  explicit Reach(Module &M);
  DenseSet<const Instruction *> callsTouching(const GlobalVariable &G) const;

private:
  CallTargets Targets;
  DenseMap<const Function *, SmallVector<const Instruction *>> CallsOf;
  /// Where code that the module does not show may run, and call back.
  SmallVector<const Instruction *> UnknownCalls;
  /// The functions that such code can go back into, with a `longjmp`.
  SmallPtrSet<const Function *, 2> Resumable;
};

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

/// Of the calls that promise not to call back, C's `leaf` may still jump away.
static bool staysPut(const CallBase &Call) {
  return Call.hasFnAttr(Attribute::NoCallback) && Call.getIntrinsicID() &&
         Call.getIntrinsicID() != Intrinsic::eh_sjlj_longjmp;
}

Reach::Reach(Module &M) : Targets(M) {
  for (Function &F : M) {
    for (Instruction &I : instructions(F)) {
      // Another thread, or a signal's handler, may take its turn here.
      if (I.isAtomic())
        UnknownCalls.push_back(&I);
      auto *Call = dyn_cast<CallBase>(&I);
      if (!Call)
        continue;
      if (Call->hasFnAttr(Attribute::ReturnsTwice) ||
          Call->getIntrinsicID() == Intrinsic::eh_sjlj_setjmp)
        Resumable.insert(&F);
      if (staysPut(*Call))
        continue;
      for (Function *Callee : Targets.calleesOf(*Call))
        CallsOf[Callee].push_back(Call);
      // Assembly can go only to a function that it is given, unless it is a
      // barrier, at which an interrupt's handler may run.
      const auto *Assembly = dyn_cast<InlineAsm>(Call->getCalledOperand());
      if (Assembly ? Assembly->getConstraintString().contains("~{memory}")
                   : Targets.calleesOf(*Call).empty())
        UnknownCalls.push_back(Call);
      for (Value *Given : Call->args())
        if (Call->isInlineAsm() && isa<Function>(Given))
          CallsOf[cast<Function>(Given)].push_back(Call);
    }
  }
}

/// Start-up runs once, and no library calls it again.
static bool isEntryPoint(const Function &F) {
  return F.doesNotReturn() &&
         is_contained({"main", "hal_reset", "hal_start"}, F.getName());
}

DenseSet<const Instruction *>
Reach::callsTouching(const GlobalVariable &G) const {
  DenseSet<const Instruction *> Calls;
  SetVector<const Function *> Functions;
  for (const User *Access : G.users())
    Functions.insert(cast<Instruction>(Access)->getFunction());
  auto Add = [&](ArrayRef<const Instruction *> More) {
    for (const Instruction *Call : More)
      if (Calls.insert(Call).second)
        Functions.insert(Call->getFunction());
  };
  for (size_t Next = 0; Next < Functions.size(); ++Next) {
    const Function *F = Functions[Next];
    Add(CallsOf.lookup(F));
    if (Resumable.contains(F) || (!Targets.familyOf(F) && !isEntryPoint(*F)))
      Add(UnknownCalls);
  }
  return Calls;
}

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

/// A loop writes its copy back even if it has stored nothing, which would undo
/// what the handler did meanwhile. BIPLAN's own such variables are volatile.
static bool isInHandlerOfC(const User *Access) {
  return cast<Instruction>(Access)->getFunction()->getName().starts_with(
      "__vector_");
}

PreservedAnalyses PromoteGlobalsPass::run(Module &M, ModuleAnalysisManager &) {
  Reach Calls(M);
  using AccessesByGlobal =
      MapVector<GlobalVariable *, SmallVector<Instruction *>>;
  MapVector<Function *, AccessesByGlobal> Accesses;
  DenseMap<GlobalVariable *, DenseSet<const Instruction *>> Touching;
  for (GlobalVariable &G : M.globals()) {
    G.removeDeadConstantUsers();
    if (!isPlainVariable(G))
      continue;
    Touching[&G] = Calls.callsTouching(G);
    if (any_of(G.users(), isInHandlerOfC) ||
        any_of(Touching[&G], isInHandlerOfC))
      continue;
    for (User *U : G.users())
      Accesses[cast<Instruction>(U)->getFunction()][&G].push_back(
          cast<Instruction>(U));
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
