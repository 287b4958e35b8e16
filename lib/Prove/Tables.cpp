//===- Tables.cpp - Tests that every entry of a table passes --------------===//
//
// A range has no holes. So it cannot show that a table of pins has none that
// the board lacks, or that a table of steps such as [-1, 1] has no 0.
//
//===----------------------------------------------------------------------===//

#include "Prove/Steps.h"
#include "llvm/Analysis/ConstantFolding.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace biplanc::prove {

static constexpr uint64_t MostEntries = 256;

/// One of the program's arrays, which are read only an element at a time.
static const ConstantDataArray *tableReadBy(const LoadInst &Load) {
  const auto *G =
      dyn_cast<GlobalVariable>(getUnderlyingObject(Load.getPointerOperand()));
  if (!G || !G->isConstant() || !G->getName().starts_with("array."))
    return nullptr;
  const auto *Table = dyn_cast<ConstantDataArray>(G->getInitializer());
  return Table && Table->getElementType() == Load.getType() &&
                 Table->getNumElements() <= MostEntries
             ? Table
             : nullptr;
}

/// Empty unless \p V comes from a table, by way of constants alone.
static SmallSetVector<Constant *, 8> valuesOf(Value *V) {
  SmallSetVector<Constant *, 8> Values;
  if (const auto *Load = dyn_cast<LoadInst>(V)) {
    if (const ConstantDataArray *Table = tableReadBy(*Load))
      for (uint64_t Index : seq(Table->getNumElements()))
        Values.insert(Table->getElementAsConstant(Index));
    return Values;
  }
  auto *I = dyn_cast<Instruction>(V);
  if (!I || !isa<BinaryOperator, CastInst, ICmpInst>(I) ||
      !all_of(drop_begin(I->operands()), IsaPred<ConstantInt>))
    return Values;
  SmallVector<Constant *, 2> Operands = {nullptr};
  if (I->getNumOperands() == 2)
    Operands.push_back(cast<Constant>(I->getOperand(1)));
  for (Constant *Entry : valuesOf(I->getOperand(0))) {
    Operands.front() = Entry;
    Constant *Result =
        ConstantFoldInstOperands(I, Operands, I->getDataLayout());
    if (!isa_and_nonnull<ConstantInt>(Result))
      return {};
    Values.insert(Result);
  }
  return Values;
}

void foldTestsOfTables(Module &M) {
  for (Function &F : M)
    for (Instruction &Test :
         make_filter_range(instructions(F), IsaPred<ICmpInst>))
      if (auto Results = valuesOf(&Test); Results.size() == 1)
        Test.replaceAllUsesWith(Results.front());
}

} // namespace biplanc::prove
