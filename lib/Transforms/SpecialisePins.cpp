//===- SpecialisePins.cpp - A copy of a function for each constant pin ----===//
//
// A constant pin takes one instruction, and a computed one a table, a check and
// a mask. A driver has its pin as a parameter and cannot spare that time,
// however long it is and however many pins it is called with.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Passes.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Operator.h"
#include "llvm/Transforms/Utils/Cloning.h"
#include <map>

using namespace llvm;

namespace biplanc {

static constexpr unsigned MostCopies = 8;

/// Those that index the table of pins, and those that are passed on to them.
static SetVector<Argument *> findPinParameters(GlobalVariable &Table) {
  SetVector<Argument *> Found;
  auto Add = [&](Value *V) {
    while (auto *Cast = dyn_cast<CastInst>(V))
      V = Cast->getOperand(0);
    if (auto *Parameter = dyn_cast<Argument>(V))
      Found.insert(Parameter);
  };
  for (User *U : Table.users())
    if (auto *Entry = dyn_cast<GetElementPtrInst>(U))
      Add(Entry->getOperand(Entry->getNumOperands() - 1));
  for (size_t Next = 0; Next < Found.size(); ++Next)
    for (User *U : Found[Next]->getParent()->users())
      if (auto *Call = dyn_cast<CallInst>(U);
          Call && Call->getCalledFunction() == Found[Next]->getParent())
        Add(Call->getArgOperand(Found[Next]->getArgNo()));
  return Found;
}

/// By the parameters' positions, with null for the others.
using Pins = SmallVector<Value *, 4>;

static Pins constantPinsOf(const CallInst &Call,
                           const SetVector<Argument *> &Parameters) {
  Pins Given;
  for (auto [Parameter, Passed] :
       zip(Call.getCalledFunction()->args(), Call.args()))
    Given.push_back(Parameters.contains(&Parameter) && isa<ConstantInt>(Passed)
                        ? Passed.get()
                        : nullptr);
  return Given;
}

/// It keeps its type, and leaves the constant parameters unread.
static Function *copyFor(Function &F, const Pins &Given) {
  ValueToValueMapTy Map;
  Function *Copy = CloneFunction(&F, Map);
  Copy->setLinkage(Function::InternalLinkage);
  for (auto [Parameter, Pin] : zip_equal(Copy->args(), Given))
    if (Pin)
      Parameter.replaceAllUsesWith(Pin);
  return Copy;
}

PreservedAnalyses SpecialisePinsPass::run(Module &M, ModuleAnalysisManager &) {
  GlobalVariable *Table = M.getNamedGlobal("table.pins");
  if (!Table || M.getModuleFlag(SharesPinFunctionsFlag))
    return PreservedAnalyses::all();
  SetVector<Argument *> Parameters = findPinParameters(*Table);
  std::map<Function *, std::map<Pins, Function *>> Copies;
  SmallVector<Function *> Work(make_pointer_range(M));
  while (!Work.empty()) {
    for (Instruction &I : instructions(*Work.pop_back_val())) {
      auto *Call = dyn_cast<CallInst>(&I);
      Function *Callee = Call ? Call->getCalledFunction() : nullptr;
      Pins Given = Callee ? constantPinsOf(*Call, Parameters) : Pins();
      if (none_of(Given, identity()))
        continue;
      std::map<Pins, Function *> &Known = Copies[Callee];
      if (!Known.contains(Given) && Known.size() < MostCopies)
        Work.push_back(Known[Given] = copyFor(*Callee, Given));
      if (auto Found = Known.find(Given); Found != Known.end())
        Call->setCalledFunction(Found->second);
    }
  }
  return preservedUnless(!Copies.empty());
}

} // namespace biplanc
