//===- CallTargets.cpp - Who calls whom -----------------------------------===//

#include "Transforms/Ranges/CallTargets.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace biplanc {

static CallInst *asCallOf(Use &U, FunctionType *Type) {
  auto *Call = dyn_cast<CallInst>(U.getUser());
  return Call && Call->isCallee(&U) && Call->getFunctionType() == Type &&
                 !Call->isMustTailCall()
             ? Call
             : nullptr;
}

/// Fails if anything is done with the table but to call its entries.
static bool findCallsThrough(Value &Address, FunctionType *Type,
                             SmallVectorImpl<CallInst *> &Calls) {
  return all_of(Address.users(), [&](User *Reader) {
    if (isa<GEPOperator>(Reader))
      return findCallsThrough(*Reader, Type, Calls);
    return isa<LoadInst>(Reader) && all_of(Reader->uses(), [&](Use &U) {
             return Calls.emplace_back(asCallOf(U, Type)) != nullptr;
           });
  });
}

CallTargets::CallTargets(Module &M) {
  for (Function &F : M) {
    if (!F.isDeclaration() && !F.isInterposable() &&
        !F.hasFnAttribute(Attribute::Naked))
      TargetsOf[&F] = {&F};
    addFamily(&F, nullptr);
  }
  for (GlobalVariable &G : M.globals()) {
    if (!G.isConstant() || !G.hasLocalLinkage())
      continue;
    auto *Entries = dyn_cast<ConstantArray>(G.getInitializer());
    if (!Entries || !all_of(Entries->operands(), IsaPred<Function>))
      continue;
    SmallSetVector<Function *, 8> Members;
    for (Value *Entry : Entries->operands())
      Members.insert(cast<Function>(Entry));
    addFamily(Members.getArrayRef(), &G);
  }
}

void CallTargets::addFamily(ArrayRef<Function *> Members,
                            GlobalVariable *Table) {
  CallFamily Family = {{Members.begin(), Members.end()}, {}};
  FunctionType *Type = Members.front()->getFunctionType();
  if (Table && (!Table->getInitializer()->hasOneLiveUse() ||
                !findCallsThrough(*Table, Type, Family.Calls)))
    return;
  size_t Indirect = Family.Calls.size();

  for (Function *F : Members) {
    if (!F->hasLocalLinkage() || F->isVarArg() ||
        F->getFunctionType() != Type || F->hasFnAttribute(Attribute::Naked))
      return;
    F->removeDeadConstantUsers();
    for (Use &U : F->uses()) {
      if (CallInst *Call = asCallOf(U, Type))
        Family.Calls.push_back(Call);
      else if (!Table || U.getUser() != Table->getInitializer())
        return;
    }
  }

  for (CallInst *Call : ArrayRef(Family.Calls).take_front(Indirect))
    TargetsOf[Call->getCalledOperand()] = Family.Members;
  Families.push_back(std::move(Family));
  for (Function *F : Members)
    FamilyOf[F] = &Families.back();
}

ArrayRef<Function *> CallTargets::calleesOf(const CallBase &Call) const {
  auto Found = TargetsOf.find(Call.getCalledOperand());
  if (Found == TargetsOf.end() ||
      Found->second.front()->getFunctionType() != Call.getFunctionType())
    return {};
  return Found->second;
}

} // namespace biplanc
