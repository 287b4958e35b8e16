//===- Flatten.cpp - A form of the program in which more can be seen ------===//
//
// A proof gives no code, so it can afford what a build cannot.
//
//===----------------------------------------------------------------------===//

#include "Prove/Buffers.h"
#include "Prove/Steps.h"
#include "Transforms/Passes.h"
#include "llvm/ADT/SCCIterator.h"
#include "llvm/Analysis/CallGraph.h"
#include "llvm/IR/IRBuilder.h"

using namespace llvm;

namespace biplanc::prove {

/// In instructions. It keeps the time of a proof close to that of a build.
static constexpr uint64_t MostGrowth = 20'000;

static bool isCalledByProgram(const Function &F) {
  return isProgramFunction(F) && !F.use_empty() &&
         none_of(F.users(), [](const User *U) {
           const auto *Call = dyn_cast<CallInst>(U);
           return Call && !isProgramFunction(*Call->getFunction());
         });
}

/// A function has one range for each parameter, and a global one for the whole
/// run, unless they are inlined.
static void inlineFreely(Module &M) {
  DenseMap<const Function *, uint64_t> Inlined;
  uint64_t Growth = 0;
  CallGraph Calls(M);
  for (auto Group = scc_begin(&Calls); !Group.isAtEnd(); ++Group) {
    Function *F = Group->front()->getFunction();
    if (!F || Group.hasCycle() || !isCalledByProgram(*F))
      continue;
    uint64_t Size = F->getInstructionCount();
    for (const auto &[Call, Callee] : *Group->front())
      Size += Inlined.lookup(Callee->getFunction());
    uint64_t Added = Size * (F->getNumUses() - 1);
    if (Growth + Added > MostGrowth)
      continue;
    Growth += Added;
    Inlined[F] = Size;
    F->addFnAttr(Attribute::AlwaysInline);
  }
}

/// Whether it is a number of the program's that is only loaded and stored.
static bool isPlainNumber(GlobalVariable &G) {
  G.removeDeadConstantUsers();
  return G.getName().starts_with("var.") &&
         all_of(G.users(), [&](const User *U) {
           return getLoadStorePointerOperand(U) == &G &&
                  getLoadStoreType(U) == G.getValueType();
         });
}

/// The optimiser does so only where it can see that the program runs once,
/// which the host's start-up hides.
static void localise(GlobalVariable &G, Function &Main) {
  IRBuilder<> B(&Main.front().front());
  Value *Slot = B.CreateAlloca(G.getValueType());
  B.CreateStore(G.getInitializer(), Slot);
  G.replaceAllUsesWith(Slot);
}

/// Nothing is known of a volatile number, though one that a handler shares
/// holds only what has been stored in it. Just that is known of an array's
/// element if each access that can be interrupted has an unknown index.
static void spreadOverArray(GlobalVariable &G) {
  Module &M = *G.getParent();
  auto *PairTy = ArrayType::get(G.getValueType(), 2);
  auto *Pair = new GlobalVariable(
      M, PairTy, /*isConstant=*/false, GlobalValue::InternalLinkage,
      ConstantArray::get(PairTy, {G.getInitializer(), G.getInitializer()}),
      "shared");
  Function *Choose = declareOpaque(
      M, "check.any", FunctionType::get(Type::getInt1Ty(M.getContext()), {}));
  Choose->setWillReturn();
  for (Use &Address : make_early_inc_range(G.uses())) {
    auto *Access = cast<Instruction>(Address.getUser());
    if (!Access->isVolatile()) {
      Address = Pair;
      continue;
    }
    IRBuilder<> B(Access);
    Value *Index =
        B.CreateZExt(B.CreateCall(Choose), B.getIntPtrTy(M.getDataLayout()));
    Address = B.CreateInBoundsGEP(G.getValueType(), Pair, Index);
    if (auto *Load = dyn_cast<LoadInst>(Access))
      Load->setVolatile(false);
    else
      cast<StoreInst>(Access)->setVolatile(false);
  }
}

static void exposeNumbers(Module &M, const sema::Program &Program) {
  Function *Main = M.getFunction("program.main");
  for (GlobalVariable &G : make_filter_range(M.globals(), isPlainNumber)) {
    auto Accesses = map_range(G.users(), CastTo<Instruction>);
    if (any_of(Accesses, std::mem_fn(&Instruction::isVolatile)))
      spreadOverArray(G);
    else if (Main && !Program.Needed.has(Form::Restart) &&
             all_of(Accesses,
                    [&](Instruction *I) { return I->getFunction() == Main; }))
      localise(G, *Main);
  }
}

static void run(const Twine &Passes, Module &M) {
  cantFail(runPipeline(("hide-large-objects,halve-large-fills," + Passes +
                        ",reveal-large-objects")
                           .str(),
                       M));
}

void flatten(Module &M, const sema::Program &Program) {
  sealTextFunctions(M);
  run("globaldce,function(sroa)", M);
  inlineFreely(M);
  run("always-inline,globaldce,"
      "function(sroa,instsimplify,simplifycfg,instsimplify)",
      M);
  modelLengths(M, Program);
  exposeNumbers(M, Program);
  run("function(sroa,early-cse),globalopt", M);
  foldTestsOfTables(M);
}

} // namespace biplanc::prove
