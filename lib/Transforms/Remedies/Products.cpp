//===- Products.cpp - Keeping 16-bit products from LLVM -------------------===//
//
// LLVM takes such a product apart into three of bytes. Where it then finds that
// one of those equals another, it frees the node that it is working on. So the
// products that are left, and those within addresses, become assembly too.
//
//===----------------------------------------------------------------------===//

#include "Transforms/AVR/Product.h"
#include "Transforms/Remedies/MachineRemedies.h"
#include "llvm/Analysis/Utils/Local.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/GetElementPtrTypeIterator.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/PatternMatch.h"
#include "llvm/Support/KnownBits.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace biplanc::avr {

static bool multiplies(const GetElementPtrInst &Address) {
  for (auto It = gep_type_begin(Address); It != gep_type_end(Address); ++It)
    if (!isa<ConstantInt>(It.getOperand()) &&
        !isPowerOf2_64(It.getSequentialElementStride(Address.getDataLayout())))
      return true;
  return false;
}

static void spellOut(GetElementPtrInst &Address) {
  IRBuilder<> B(&Address);
  Address.replaceAllUsesWith(
      B.CreatePtrAdd(Address.getPointerOperand(),
                     emitGEPOffset(&B, Address.getDataLayout(), &Address)));
  Address.eraseFromParent();
}

static bool isProductOfPairs(const Instruction &I) {
  return I.getOpcode() == Instruction::Mul && I.getType()->isIntegerTy() &&
         divideCeil(I.getType()->getIntegerBitWidth(), 8) == 2 &&
         !match(I.getOperand(1), m_Power2());
}

static void writeAsAssembly(Instruction &Multiplication) {
  IRBuilder<> B(&Multiplication);
  ProductShape Shape = {};
  Shape.Bytes = 2;
  std::array<Value *, 2> Factors = {};
  for (unsigned N : {0, 1}) {
    Factors[N] = B.CreateZExt(Multiplication.getOperand(N), B.getInt16Ty());
    KnownBits Known =
        computeKnownBits(Factors[N], Multiplication.getDataLayout());
    Shape.Factors[N] = {Known.countMaxActiveBits() > 8 ? 2U : 1U, false};
  }
  Multiplication.replaceAllUsesWith(
      B.CreateTrunc(emitProduct(B, Shape, Factors), Multiplication.getType()));
  Multiplication.eraseFromParent();
}

bool writeProducts(Function &F) {
  for (Instruction &I : make_early_inc_range(instructions(F)))
    if (auto *Address = dyn_cast<GetElementPtrInst>(&I);
        Address && Address->getType()->isPointerTy() && multiplies(*Address))
      spellOut(*Address);
  for (Instruction &I : make_early_inc_range(instructions(F)))
    if (isProductOfPairs(I))
      writeAsAssembly(I);
  return true;
}

} // namespace biplanc::avr
