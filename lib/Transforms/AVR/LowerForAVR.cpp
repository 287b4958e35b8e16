//===- LowerForAVR.cpp - Products and bit masks for AVR -------------------===//
//
// LLVM calls the library for any product wider than 16 bits, however short its
// factors, and shifts by a variable count in a loop. This pass multiplies only
// the bytes that can matter, and makes `1 << n` without a loop.
//
//===----------------------------------------------------------------------===//

#include "Transforms/AVR/Product.h"
#include "Transforms/Passes.h"
#include "Transforms/Ranges/RangeAnalysis.h"
#include "llvm/IR/InlineAsm.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace biplanc {

/// A longer product is a function that all of its shape share.
static constexpr unsigned MostInlineProducts = 4;
static constexpr ProductShape UpperHalf = {{{{4, false}, {4, false}}}, 8, 4};

namespace {
struct Product {
  /// The multiplication, or the shift that takes its upper bytes.
  Instruction *Result;
  BinaryOperator *Multiplication;
  ProductShape Shape;
  /// Whether the bytes that are not worked out are copies of the sign.
  bool ExtendsSign;
};
} // namespace

static ProductShape::Factor lengthOf(const ConstantRange &Range) {
  unsigned Unsigned = std::max(1U, divideCeil(Range.getActiveBits(), 8U));
  unsigned Signed = divideCeil(Range.getMinSignedBits(), 8U);
  return {std::min(Unsigned, Signed), Signed < Unsigned};
}

static std::optional<Product> planProduct(BinaryOperator &I,
                                          const ProgramRanges &Ranges) {
  Product P = {&I, &I, {}, false};
  unsigned Total = 0;
  for (unsigned N : {0, 1}) {
    P.Shape.Factors[N] = lengthOf(Ranges.rangeAt(I.getOperandUse(N)));
    Total += P.Shape.Factors[N].Bytes;
    P.ExtendsSign |= P.Shape.Factors[N].IsSigned;
  }
  unsigned Whole = I.getType()->getIntegerBitWidth() / 8;
  P.Shape.Bytes = std::min(Total, Whole);
  // A product that is short by its range saves the last carries.
  if (ProductShape::Factor Known = lengthOf(Ranges.rangeOf(I));
      Known.Bytes < P.Shape.Bytes) {
    P.Shape.Bytes = Known.Bytes;
    P.ExtendsSign = Known.IsSigned;
  }
  for (ProductShape::Factor &F : P.Shape.Factors)
    if (F.Bytes >= P.Shape.Bytes)
      F = {P.Shape.Bytes, false};
  if (P.Shape.Factors[0].Bytes > 4 || P.Shape.Factors[1].Bytes > 4)
    return std::nullopt;

  uint64_t Shift = 0;
  if (I.hasOneUse() && !P.ExtendsSign &&
      match(I.user_back(), m_LShr(m_Specific(&I), m_ConstantInt(Shift))) &&
      Shift % 16 == 0 && Shift / 8 < P.Shape.Bytes) {
    P.Result = I.user_back();
    P.Shape.Dropped = Shift / 8;
  }
  return P;
}

/// The function for two whole 32-bit factors serves those that are nearly so.
static Product shareLongest(Product P) {
  static constexpr unsigned LeastShared = 10;
  if (P.Shape.Dropped == 4 && P.Shape.partialProducts() >= LeastShared &&
      !P.Shape.Factors[0].IsSigned && !P.Shape.Factors[1].IsSigned)
    P.Shape = UpperHalf;
  return P;
}

/// \p Define is given the body's builder and the two factors.
static Value *
callShared(IRBuilder<> &B, const std::string &Name, Type *Result,
           std::array<Value *, 2> Factors,
           function_ref<void(IRBuilder<> &, std::array<Value *, 2>)> Define) {
  Module &M = *B.GetInsertBlock()->getModule();
  Function *Shared = M.getFunction(Name);
  if (!Shared) {
    Shared = Function::Create(
        FunctionType::get(
            Result, {Factors[0]->getType(), Factors[1]->getType()}, false),
        Function::InternalLinkage, Name, M);
    Shared->setDoesNotAccessMemory();
    Shared->setDoesNotThrow();
    Shared->setWillReturn();
    IRBuilder<> Body(BasicBlock::Create(B.getContext(), "", Shared));
    Define(Body, {Shared->getArg(0), Shared->getArg(1)});
  }
  return B.CreateCall(Shared, Factors);
}

static Value *callSharedProduct(IRBuilder<> &B, const ProductShape &Shape,
                                std::array<Value *, 2> Factors) {
  for (auto [Factor, Length] : zip_equal(Factors, Shape.Factors))
    Factor = B.CreateTrunc(Factor, B.getIntNTy(roundToType(8 * Length.Bytes)));
  return callShared(
      B, Shape.name(),
      B.getIntNTy(roundToType(8 * alignTo(Shape.Bytes - Shape.Dropped, 2))),
      Factors, [&](IRBuilder<> &Body, std::array<Value *, 2> Own) {
        Body.CreateRet(emitProduct(Body, Shape, Own));
      });
}

/// A number with no bound is still nearly always small. Its division by a
/// constant then takes half of the products, and saves no register.
static Value *callUpperHalf(IRBuilder<> &B, std::array<Value *, 2> Factors) {
  for (Value *&Factor : Factors)
    Factor = B.CreateTrunc(Factor, B.getInt32Ty());
  auto Define = [](IRBuilder<> &Body, std::array<Value *, 2> Own) {
    Function *F = Body.GetInsertBlock()->getParent();
    BasicBlock *Small = BasicBlock::Create(Body.getContext(), "", F);
    BasicBlock *Large = BasicBlock::Create(Body.getContext(), "", F);
    Body.CreateCondBr(Body.CreateICmpULT(Own[0], Body.getInt32(1 << 16)), Small,
                      Large);
    Body.SetInsertPoint(Small);
    Body.CreateRet(Body.CreateZExt(
        emitProduct(Body, {{{{2, false}, {4, false}}}, 6, 4}, Own),
        Body.getInt32Ty()));
    Body.SetInsertPoint(Large);
    Body.CreateRet(callSharedProduct(Body, UpperHalf, Own));
  };
  return callShared(B, "multiply.upper", B.getInt32Ty(), Factors, Define);
}

static Value *multiply(IRBuilder<> &B, const ProductShape &Shape,
                       std::array<Value *, 2> Factors) {
  if (Shape.partialProducts() <= MostInlineProducts)
    return emitProduct(B, Shape, Factors);
  if (Shape.name() == UpperHalf.name() &&
      !B.GetInsertBlock()->getModule()->getModuleFlag(SavesRoomFlag))
    return callUpperHalf(B, Factors);
  return callSharedProduct(B, Shape, Factors);
}

static void lower(const Product &P) {
  IRBuilder<> B(P.Result);
  std::array Factors = {P.Multiplication->getOperand(0),
                        P.Multiplication->getOperand(1)};
  Value *Bytes = multiply(B, P.Shape, Factors);
  if (P.ExtendsSign)
    Bytes = B.CreateTrunc(Bytes, B.getIntNTy(8 * P.Shape.Bytes));
  P.Result->replaceAllUsesWith(
      B.CreateIntCast(Bytes, P.Result->getType(), P.ExtendsSign));
  P.Result->eraseFromParent();
  if (P.Result != P.Multiplication)
    P.Multiplication->eraseFromParent();
}

static bool isOneInstruction(const Instruction &Product) {
  const auto *Left = dyn_cast<CastInst>(Product.getOperand(0));
  const auto *Right = dyn_cast<CastInst>(Product.getOperand(1));
  return Product.getType()->isIntegerTy(16) && Left && Right &&
         Left->getSrcTy()->isIntegerTy(8) && Left->isSameOperationAs(Right);
}

static void lowerBitMask(Instruction &Shift) {
  static constexpr StringRef Code = "ldi $0, 1\n\t"
                                    "sbrc $1, 1\n\tldi $0, 4\n\t"
                                    "sbrc $1, 0\n\tlsl $0\n\t"
                                    "sbrc $1, 2\n\tswap $0";
  auto *Signature = FunctionType::get(Shift.getType(), Shift.getType(), false);
  CallInst *Mask = IRBuilder<>(&Shift).CreateCall(
      InlineAsm::get(Signature, Code, "=&d,r,~{sreg}",
                     /*hasSideEffects=*/false),
      Shift.getOperand(1));
  Mask->setDoesNotAccessMemory();
  Mask->setDoesNotThrow();
  Mask->addFnAttr(Attribute::WillReturn);
  Shift.replaceAllUsesWith(Mask);
  Shift.eraseFromParent();
}

PreservedAnalyses LowerForAVRPass::run(Module &M,
                                       ModuleAnalysisManager &Analyses) {
  SmallVector<Product> Products;
  SmallVector<Instruction *> Masks;
  for (Function &F : M) {
    for (Instruction &I : instructions(F)) {
      if (I.getType()->isIntegerTy(8) && match(&I, m_Shl(m_One(), m_Value())))
        Masks.push_back(&I);
      if (I.getOpcode() != Instruction::Mul || !isTracked(I.getType()) ||
          !is_contained({16U, 32U, 64U}, I.getType()->getIntegerBitWidth()) ||
          match(I.getOperand(1), m_Power2()) || isOneInstruction(I))
        continue;
      if (std::optional<Product> P = planProduct(
              cast<BinaryOperator>(I), Analyses.getResult<RangeAnalysis>(M)))
        Products.push_back(shareLongest(*P));
    }
  }
  for_each(Products, lower);
  for (Instruction *Shift : Masks)
    lowerBitMask(*Shift);
  return preservedUnless(!Products.empty() || !Masks.empty());
}

} // namespace biplanc
