//===- Pools.cpp - Memory whose every access is known ---------------------===//

#include "Transforms/Ranges/Pools.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/AttributeMask.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/PatternMatch.h"
#include "llvm/IR/ReplaceConstant.h"
#include "llvm/Support/KnownBits.h"

using namespace llvm;

namespace biplanc {

static Type *storedTypeOf(const Value &Object) {
  if (const auto *G = dyn_cast<GlobalVariable>(&Object))
    return G->getValueType();
  return cast<AllocaInst>(Object).getAllocatedType();
}

static IntegerType *elementTypeOf(const Value &Object) {
  Type *Stored = storedTypeOf(Object);
  return dyn_cast<IntegerType>(
      Stored->isArrayTy() ? Stored->getArrayElementType() : Stored);
}

namespace {
/// Follows pointers both ways from one object, to all that they connect.
class PoolFinder {
public:
  PoolFinder(const DataLayout &Layout, const CallTargets &Targets)
      : Layout(Layout), Targets(Targets) {}

  std::optional<Pool> find(Value &Object);

  /// Of earlier searches too, so that no pool is searched twice.
  DenseSet<Value *> Seen;

private:
  void add(Value *Pointer) {
    if (Seen.insert(Pointer).second)
      Work.push_back(Pointer);
    Own.insert(Pointer);
  }
  bool addSources(Value &Pointer);
  bool addUse(Use &U);
  bool addCallUse(CallInst &Call, Use &U);
  bool isWholeElements(Value *Bytes, const APInt &Scale) const;
  bool movesByElements(const GEPOperator &Offset) const;

  const DataLayout &Layout;
  const CallTargets &Targets;
  SmallVector<Value *> Work;
  DenseSet<Value *> Own;
  Pool Found;
};
} // namespace

bool PoolFinder::isWholeElements(Value *Bytes, const APInt &Scale) const {
  unsigned Wanted = Log2_32(Found.ElementTy->getBitWidth() / 8);
  return Scale.countr_zero() >= Wanted ||
         (Bytes &&
          Scale.countr_zero() +
                  computeKnownBits(Bytes, Layout).countMinTrailingZeros() >=
              Wanted);
}

bool PoolFinder::movesByElements(const GEPOperator &Offset) const {
  unsigned Width = Layout.getIndexTypeSizeInBits(Offset.getType());
  SmallMapVector<Value *, APInt, 4> Terms;
  APInt Fixed(Width, 0);
  return Offset.getType()->isPointerTy() &&
         Offset.collectOffset(Layout, Width, Terms, Fixed) &&
         isWholeElements(nullptr, Fixed) &&
         all_of(Terms, [&](const auto &Term) {
           return isWholeElements(Term.first, Term.second);
         });
}

bool PoolFinder::addSources(Value &Pointer) {
  if (auto *G = dyn_cast<GlobalVariable>(&Pointer)) {
    G->removeDeadConstantUsers();
    Found.Objects.push_back(G);
    return G->hasLocalLinkage() && !G->hasSection() &&
           !G->isExternallyInitialized() &&
           elementTypeOf(*G) == Found.ElementTy &&
           G->getInitializer()->isManifestConstant();
  }
  if (auto *Slot = dyn_cast<AllocaInst>(&Pointer)) {
    Found.Objects.push_back(Slot);
    return !Slot->isArrayAllocation() &&
           elementTypeOf(*Slot) == Found.ElementTy;
  }
  if (auto *Offset = dyn_cast<GEPOperator>(&Pointer)) {
    add(Offset->getPointerOperand());
    return movesByElements(*Offset);
  }
  if (isa<AddrSpaceCastOperator, PHINode, SelectInst>(Pointer)) {
    Found.IsDirect = false;
    for (Value *Source : cast<User>(Pointer).operand_values())
      if (Source->getType()->isPointerTy() && !isa<UndefValue>(Source))
        add(Source);
    return true;
  }

  auto *Parameter = dyn_cast<Argument>(&Pointer);
  const CallFamily *Family =
      Parameter ? Targets.familyOf(Parameter->getParent()) : nullptr;
  if (!Family || Parameter->hasPassPointeeByValueCopyAttr())
    return false;
  Found.IsDirect = false;
  for (CallInst *Call : Family->Calls)
    if (Value *Passed = Call->getArgOperand(Parameter->getArgNo());
        !isa<UndefValue>(Passed))
      add(Passed);
  return true;
}

bool PoolFinder::addCallUse(CallInst &Call, Use &U) {
  if (Call.isLifetimeStartOrEnd())
    return true;
  if (auto *Clear = dyn_cast<MemSetInst>(&Call)) {
    Found.Clears.push_back(Clear);
    return !Clear->isVolatile() &&
           PatternMatch::match(Clear->getValue(), PatternMatch::m_Zero()) &&
           isWholeElements(Clear->getLength(), APInt(8, 1));
  }
  ArrayRef<Function *> Callees = Targets.calleesOf(Call);
  if (Callees.empty() || !Call.isArgOperand(&U) ||
      !Targets.familyOf(Callees[0]))
    return false;
  for (Function *Callee : Callees)
    add(Callee->getArg(U.getOperandNo()));
  return true;
}

bool PoolFinder::addUse(Use &U) {
  User *By = U.getUser();
  if (auto *Load = dyn_cast<LoadInst>(By)) {
    Found.Loads.push_back(Load);
    return Load->isSimple() && Load->getType() == Found.ElementTy;
  }
  if (auto *Store = dyn_cast<StoreInst>(By)) {
    Found.Stores.push_back(Store);
    return Store->isSimple() &&
           Store->getValueOperand()->getType() == Found.ElementTy;
  }
  if (isa<GEPOperator, AddrSpaceCastOperator, PHINode, SelectInst>(By)) {
    add(By);
    return true;
  }
  auto *Call = dyn_cast<CallInst>(By);
  return Call && addCallUse(*Call, U);
}

std::optional<Pool> PoolFinder::find(Value &Object) {
  IntegerType *ElementTy = elementTypeOf(Object);
  if (Seen.contains(&Object) || !ElementTy ||
      !is_contained({8U, 16U, 32U, 64U}, ElementTy->getBitWidth()))
    return std::nullopt;
  Found = {};
  Found.ElementTy = ElementTy;
  Own.clear();
  add(&Object);

  size_t Visited = 0;
  bool IsKnown = true;
  for (; !Work.empty(); ++Visited) {
    Value *Pointer = Work.pop_back_val();
    Found.Pointers.push_back(Pointer);
    IsKnown &= addSources(*Pointer);
    if (!isa<ConstantData>(Pointer))
      for (Use &U : Pointer->uses())
        IsKnown &= addUse(U);
  }
  // A pointer that an earlier search has met is one that it gave up on.
  if (!IsKnown || Visited != Own.size())
    return std::nullopt;
  return std::move(Found);
}

std::vector<Pool> findPools(Module &M, const CallTargets &Targets) {
  PoolFinder Finder(M.getDataLayout(), Targets);
  std::vector<Pool> Pools;
  auto SearchFrom = [&](Value &Object) {
    if (std::optional<Pool> Found = Finder.find(Object))
      Pools.push_back(std::move(*Found));
  };
  for (GlobalVariable &G : M.globals())
    if (G.hasLocalLinkage())
      SearchFrom(G);
  for (Function &F : M)
    for (Instruction &I : instructions(F))
      if (isa<AllocaInst>(I))
        SearchFrom(I);
  return Pools;
}

SmallVector<Instruction *> forgetLayout(const Pool &P) {
  SmallVector<Constant *> Globals;
  SetVector<Value *> Pointers;
  for (Value *Pointer : P.Pointers) {
    if (auto *G = dyn_cast<GlobalVariable>(Pointer))
      Globals.push_back(G);
    if (!isa<ConstantExpr>(Pointer))
      Pointers.insert(Pointer);
  }
  convertUsersOfConstantsToInstructions(Globals);

  AttributeMask Claims;
  for (Attribute::AttrKind Kind :
       {Attribute::Alignment, Attribute::Dereferenceable,
        Attribute::DereferenceableOrNull, Attribute::Initializes})
    Claims.addAttribute(Kind);
  SmallVector<Instruction *> Steps;
  for (size_t Next = 0; Next < Pointers.size(); ++Next) {
    Value *Pointer = Pointers[Next];
    if (auto *Parameter = dyn_cast<Argument>(Pointer))
      Parameter->removeAttrs(Claims);
    if (isa<GetElementPtrInst, AddrSpaceCastInst>(Pointer))
      Steps.push_back(cast<Instruction>(Pointer));
    for (Use &U : Pointer->uses()) {
      if (auto *Call = dyn_cast<CallBase>(U.getUser()))
        Call->removeParamAttrs(U.getOperandNo(), Claims);
      else if (isa<GetElementPtrInst, AddrSpaceCastInst>(U.getUser()))
        Pointers.insert(U.getUser());
    }
  }
  return Steps;
}

} // namespace biplanc
