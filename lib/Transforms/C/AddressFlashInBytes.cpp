//===- AddressFlashInBytes.cpp - Stored pointers to data in flash ---------===//
//
// In a variable's first value, LLVM 22 halves every address in AVR's flash, as
// is right only for a function's. Data is named there through a twin: a
// declaration of the same symbol, in RAM's address space. The optimiser would
// take the two for different things, so this pass comes last.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Passes.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/Mangler.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/ValueMapper.h"

using namespace llvm;

namespace biplanc {

namespace {
struct TwinMaker final : ValueMaterializer {
  Value *materialize(Value *V) override {
    auto *Data = dyn_cast<GlobalValue>(V);
    if (!Data || !Data->getAddressSpace() ||
        !isa_and_present<GlobalVariable>(Data->getAliaseeObject()))
      return nullptr;
    // LLVM takes what follows a byte 1 for the symbol as it stands.
    SmallString<32> Name("\1");
    if (!Data->hasName())
      Data->setName("flash");
    Mangler().getNameWithPrefix(Name, Data, /*CannotUsePrivateLabel=*/false);
    return ConstantExpr::getAddrSpaceCast(
        Data->getParent()->getOrInsertGlobal(Name,
                                             Type::getInt8Ty(V->getContext())),
        Data->getType());
  }
};
} // namespace

PreservedAnalyses AddressFlashInBytesPass::run(Module &M,
                                               ModuleAnalysisManager &) {
  size_t GlobalsAtFirst = M.global_size();
  ValueToValueMapTy Mapped;
  TwinMaker Twins;
  ValueMapper Mapper(Mapped, RF_None, nullptr, &Twins);
  for (GlobalVariable &G : M.globals())
    if (G.hasInitializer() && !G.getName().starts_with("llvm."))
      G.setInitializer(Mapper.mapConstant(*G.getInitializer()));
  return preservedUnless(M.global_size() != GlobalsAtFirst);
}

} // namespace biplanc
