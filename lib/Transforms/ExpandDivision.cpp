//===- ExpandDivision.cpp - Dividing by a constant without a loop ---------===//
//
// AVR and the Cortex-M0 have no instruction to divide, nor one for the upper
// half of a product, so LLVM calls a library loop. This pass multiplies by the
// reciprocal instead, with no more bits than the dividend's range needs.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Passes.h"
#include "Transforms/Ranges/RangeAnalysis.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/Support/DivisionByConstantInfo.h"

using namespace llvm;

namespace biplanc {

namespace {
class Expander {
public:
  Expander(BinaryOperator &Division, ConstantRange Dividend)
      : Division(Division), Dividend(std::move(Dividend)), B(&Division),
        IsAVR(Division.getModule()->getTargetTriple().getArch() ==
              Triple::avr) {}

  Value *expand();

private:
  Value *shiftTowardsZero(Value *X, const APInt &Divisor);
  Value *quotient(Value *X, uint64_t Largest, uint64_t Divisor);
  Value *quotientInOneWord(Value *X, uint64_t Largest, uint64_t Divisor);
  Value *upperHalf(Value *X, const APInt &Factor);
  Value *remainder(Value *X, Value *Quotient, uint64_t Divisor);
  Value *shiftRight(Value *X, unsigned Count) {
    return Count ? B.CreateLShr(X, Count) : X;
  }

  BinaryOperator &Division;
  ConstantRange Dividend;
  IRBuilder<> B;
  bool IsAVR;
};
} // namespace

Value *Expander::upperHalf(Value *X, const APInt &Factor) {
  unsigned Width = Factor.getBitWidth();
  if (IsAVR) {
    Value *Product = B.CreateMul(B.CreateZExt(X, B.getIntNTy(2 * Width)),
                                 B.getInt(Factor.zext(2 * Width)));
    return B.CreateTrunc(B.CreateLShr(Product, Width), X->getType());
  }

  // Long multiplication with digits of 16 bits.
  Value *Low = B.CreateAnd(X, UINT16_MAX);
  Value *High = B.CreateLShr(X, 16);
  Value *FactorLow = B.getInt(Factor & UINT16_MAX);
  Value *FactorHigh = B.getInt(Factor.lshr(16));
  auto AddProduct = [&](Value *Sum, Value *Left, Value *Right) {
    return B.CreateAdd(B.CreateMul(Left, Right), Sum);
  };
  Value *First = AddProduct(B.CreateLShr(B.CreateMul(Low, FactorLow), 16), High,
                            FactorLow);
  Value *Second = AddProduct(B.CreateAnd(First, UINT16_MAX), Low, FactorHigh);
  Value *Upper = AddProduct(B.CreateLShr(First, 16), High, FactorHigh);
  return B.CreateAdd(Upper, B.CreateLShr(Second, 16));
}

/// Gives null if no reciprocal keeps the product within 32 bits.
Value *Expander::quotientInOneWord(Value *X, uint64_t Largest,
                                   uint64_t Divisor) {
  for (unsigned Shift = 1; Shift < 32; ++Shift) {
    uint64_t One = uint64_t(1) << Shift;
    uint64_t Reciprocal = divideCeil(One, Divisor);
    // The error of rounding up has to stay below one unit of the dividend.
    if (isUInt<32>(Largest * Reciprocal) &&
        Largest * (Reciprocal * Divisor - One) < One)
      return B.CreateLShr(B.CreateMul(X, B.getInt32(Reciprocal)), Shift);
  }
  return nullptr;
}

Value *Expander::quotient(Value *X, uint64_t Largest, uint64_t Divisor) {
  Type *Whole = X->getType();
  if (isPowerOf2_64(Divisor))
    return shiftRight(X, Log2_64(Divisor));
  if (Largest / 2 < Divisor)
    return B.CreateZExt(B.CreateICmpUGE(X, ConstantInt::get(Whole, Divisor)),
                        Whole);

  unsigned Bits = bit_width(Largest);
  unsigned Width = IsAVR ? roundToType(Bits) : 32;
  X = B.CreateZExtOrTrunc(X, B.getIntNTy(Width));
  if (Value *Short = IsAVR ? nullptr : quotientInOneWord(X, Largest, Divisor))
    return B.CreateZExtOrTrunc(Short, Whole);

  auto Magic =
      UnsignedDivisionByConstantInfo::get(APInt(Width, Divisor), Width - Bits);
  Value *Result = upperHalf(shiftRight(X, Magic.PreShift), Magic.Magic);
  if (Magic.IsAdd)
    Result = B.CreateAdd(B.CreateLShr(B.CreateSub(X, Result), 1), Result);
  return B.CreateZExtOrTrunc(shiftRight(Result, Magic.PostShift), Whole);
}

/// It is less than the divisor, so bytes above that need not be worked out.
Value *Expander::remainder(Value *X, Value *Quotient, uint64_t Divisor) {
  Type *Whole = X->getType();
  if (isPowerOf2_64(Divisor))
    return B.CreateAnd(X, Divisor - 1);
  Type *Short = IsAVR ? B.getIntNTy(roundToType(bit_width(Divisor))) : Whole;
  Value *Covered = B.CreateMul(B.CreateTrunc(Quotient, Short),
                               ConstantInt::get(Short, Divisor));
  return B.CreateZExt(B.CreateSub(B.CreateTrunc(X, Short), Covered), Whole);
}

Value *Expander::shiftTowardsZero(Value *X, const APInt &Divisor) {
  Value *Raised = B.CreateAdd(X, B.getInt(Divisor - 1));
  Value *Rounded = B.CreateSelect(B.CreateIsNeg(X), Raised, X);
  return Division.getOpcode() == Instruction::SDiv
             ? B.CreateAShr(Rounded, Divisor.logBase2())
             : B.CreateSub(X, B.CreateAnd(Rounded, -Divisor));
}

Value *Expander::expand() {
  unsigned Opcode = Division.getOpcode();
  bool IsSigned = Opcode == Instruction::SDiv || Opcode == Instruction::SRem;
  bool IsRemainder = Opcode == Instruction::URem || Opcode == Instruction::SRem;
  APInt Divisor = cast<ConstantInt>(Division.getOperand(1))->getValue();
  Value *X = Division.getOperand(0);

  bool MayBeNegative = IsSigned && !Dividend.isAllNonNegative();
  if (MayBeNegative && Divisor.isStrictlyPositive() && Divisor.isPowerOf2())
    return IsAVR ? shiftTowardsZero(X, Divisor) : nullptr;
  APInt Largest = (MayBeNegative ? Dividend.abs() : Dividend).getUnsignedMax();
  uint64_t Size = (IsSigned ? Divisor.abs() : Divisor).getZExtValue();
  if (!Size || !Largest.isIntN(32))
    return nullptr;

  Value *IsNegative = MayBeNegative ? B.CreateIsNeg(X) : nullptr;
  auto WithSign = [&](Value *V) {
    return IsNegative ? B.CreateSelect(IsNegative, B.CreateNeg(V), V) : V;
  };
  Value *Magnitude = WithSign(X);
  Value *Result = quotient(Magnitude, Largest.getZExtValue(), Size);
  if (IsRemainder)
    return WithSign(remainder(Magnitude, Result, Size));
  Result = WithSign(Result);
  return IsSigned && Divisor.isNegative() ? B.CreateNeg(Result) : Result;
}

PreservedAnalyses ExpandDivisionPass::run(Module &M,
                                          ModuleAnalysisManager &Analyses) {
  SmallVector<std::pair<BinaryOperator *, ConstantRange>> Divisions;
  for (Function &F : M)
    for (Instruction &I : instructions(F))
      if (I.isIntDivRem() && isTracked(I.getType()) && !F.hasMinSize() &&
          isa<ConstantInt>(I.getOperand(1)))
        Divisions.emplace_back(
            cast<BinaryOperator>(&I),
            Analyses.getResult<RangeAnalysis>(M).rangeAt(I.getOperandUse(0)));

  for (auto &[Division, Dividend] : Divisions) {
    if (Value *Expanded = Expander(*Division, Dividend).expand()) {
      Division->replaceAllUsesWith(Expanded);
      Division->eraseFromParent();
    }
  }
  return preservedUnless(!Divisions.empty());
}

} // namespace biplanc
